"""The compiled core: one included file per job."""
