#!/usr/bin/env python3
"""usage: describe-headers.py HEADER...

Prints a C program that repeats the headers' prototypes, and prints their structs' layouts and their
constants' values. Built against later headers, it must still compile and print the same.
"""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Only the library allocates these, one at a time, so they may grow at their end.
MAY_GROW = {"EchAccessStudy", "EchCoverageScore", "EchReportFormat", "EchRosterScore",
            "EchStaffing", "EchSupplyScore"}


def member_names(body: str) -> Iterator[str]:
    for declaration in body.split(";")[:-1]:
        if pointer := re.search(r"\(\*(\w+)\)", declaration):
            yield pointer[1]
        else:
            yield from re.findall(r"(\w+)(?:\[\w+\])?\s*(?:,|$)", declaration)


def figures(text: str) -> Iterator[str]:
    for body, name in re.findall(r"typedef struct \{(.*?)\} (\w+);", text, re.S):
        if name not in MAY_GROW:
            yield f"sizeof({name})"
        for member in member_names(body):
            yield f"offsetof({name}, {member})"
            yield f"sizeof((({name} *)0)->{member})"
    for body in re.findall(r"typedef enum \{(.*?)\}", text, re.S):
        # An enum grows at its end, which moves its count.
        yield from re.findall(r"(?:^|,)\s*(ECH_(?!N_)\w+)", body)
    yield from re.findall(r"^#define (ECH_\w+) \(?-?\d", text, re.M)


def main() -> None:
    headers = [Path(name) for name in sys.argv[1:]]
    text = "".join(path.read_text("utf-8") for path in headers)
    text = re.sub(r"/\*.*?\*/", "", text, flags=re.S)
    for path in headers:
        print(f"#include <echelon/{path.name}>")
    print("#include <stdio.h>")
    print(*re.findall(r"^\w[^;{}#()]*\bech_\w+\([^;{}]*;", text, re.M), sep="\n")
    print("int main(void) {")
    for figure in figures(text):
        print(f'  printf("{figure} %.17g\\n", (double)({figure}));')
    print("}")


if __name__ == "__main__":
    main()
