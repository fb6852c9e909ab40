/* Cuts UTF-8 text into rows and cells. */
#pragma once

#include "io/table/text/row.h"

typedef struct {
  const char *start, *at, *end;
  char delimiter[8]; /* one character; a space stands for any run of spaces */
  guint line;
  GString *buffer;
  GArray *offsets;
  GPtrArray *cells;
  EchRow row;
} EchSplitter;

typedef enum {
  ECH_SPLIT_ROW,
  ECH_SPLIT_END,
  ECH_SPLIT_OPEN_QUOTE,
  ECH_SPLIT_TOO_WIDE,
  ECH_SPLIT_LONG_CELL,
} EchSplitResult;

/* Borrows the text. */
void ech_splitter_init(EchSplitter *splitter, const char *text, gsize length, gunichar delimiter);
void ech_splitter_clear(EchSplitter *splitter);
void ech_splitter_rewind(EchSplitter *splitter);
/* Fills `row`, blank or not. After a fault, it has the line and the count of cells before it. */
EchSplitResult ech_splitter_next(EchSplitter *splitter);

/* Cuts white space of any kind from both ends, in place. Returns the new start. */
char *ech_trim_cell(char *cell, gsize length);

/* The delimiter that Excel's "sep=;" line states, or else the one that gives the best table. */
gunichar ech_find_delimiter(const char *text, gsize length);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchSplitter, ech_splitter_clear)
