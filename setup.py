"""Builds the Cython extensions, and maps models/ and tools/ into the one package."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

# HOLDEM_BUILD=checked turns on bounds checks and sanitizers; =narrow leaves out the AVX2 kernels.
BUILD = os.environ.get("HOLDEM_BUILD", "release")
CHECKED = BUILD == "checked"
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=undefined"] if CHECKED else []
# Without fused multiply-adds, every CPU rounds alike and a seed gives the same hands everywhere.
FLAGS = ["-O1", "-g"] if CHECKED else ["-O2", "-g0"]
FLAGS += ["-ffp-contract=off", "-fno-math-errno", "-Wno-psabi", *SANITIZERS]


def extension(name: str, source: str, *release_flags: str) -> Extension:
    return Extension(
        name,
        [source],
        include_dirs=["ext"],
        depends=[str(header) for header in Path("ext").glob("*.h")],
        define_macros=[] if BUILD == "release" else [("HOLDEM_NARROW", "1")],
        extra_compile_args=FLAGS if CHECKED else [*FLAGS, *release_flags],
        extra_link_args=SANITIZERS,
    )


setup(
    packages=[
        *find_packages(include=["holdem_agent*"]),
        *(f"holdem_agent.{name}" for name in find_packages(include=["tools*"])),
        "holdem_agent.models",
    ],
    package_dir={
        "holdem_agent": "holdem_agent",
        "holdem_agent.tools": "tools",
        "holdem_agent.models": "models",
    },
    ext_modules=cythonize(
        [
            extension("holdem_agent._core", "ext/core.pyx"),
            extension("holdem_agent.lab._kernels", "ext/lab/kernels.pyx", "-O3", "-fno-trapping-math"),
        ],
        build_dir=f"build/{BUILD}",
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
        },
    ),
)
