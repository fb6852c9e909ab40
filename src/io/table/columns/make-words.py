#!/usr/bin/env python3
"""Writes the lists of words as C.

usage: make-words.py OUTPUT LIST...
"""

import re
import sys
from pathlib import Path

ENTRY = re.compile(r'([a-z-]+)(\??): ([^"\\]+)')


def main() -> None:
    lists = []
    weeks = []
    for path in sys.argv[2:]:
        for number, line in enumerate(Path(path).read_text("utf-8").splitlines(), 1):
            if not line or line[0] in "#[":
                continue
            entry = ENTRY.fullmatch(line)
            if not entry:
                sys.exit(f"{path}:{number}: expected “term: words”")
            term, loose, words = entry.groups()
            name = term.upper().replace("-", "_")
            if term != "week":
                lists.append(f'{{ECH_TERM_{name}, {len(loose)}, "{words}"}},\n')
            elif len(words.split()) == 7:
                weeks.append(f'"{words}",\n')
            else:
                sys.exit(f"{path}:{number}: a week has seven days")
    Path(sys.argv[1]).write_text(
        '#include "io/table/columns/vocabulary.h"\n'
        f"const EchWordList ech_word_lists[] = {{\n{''.join(lists)}{{0}}}};\n"
        f"const char *const ech_week_words[] = {{\n{''.join(weeks)}NULL}};\n", "utf-8")


if __name__ == "__main__":
    main()
