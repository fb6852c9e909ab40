/* The Humanitarian Exchange Language: a row of tags, such as "#affected+ind", below the header. */
#pragma once

#include "io/table/columns/vocabulary.h"
#include "io/table/text/row.h"

gboolean ech_row_holds_tags(const EchRow *row);
/* Adds what a tag says to what the header above it said. */
void ech_match_tag(const char *tag, EchMatches *matches);
