"""The protocol, dealer and logs of the Annual Computer Poker Competition."""
