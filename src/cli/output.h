/* Messages and tables for people. */
#pragma once

#include <glib.h>

/* One line on standard error. */
void print_message(const char *message);
void print_messages(const GPtrArray *messages);

/* Rows of text in aligned columns. `alignment` has an 'l' or an 'r' for each column. */
typedef struct TextTable TextTable;

TextTable *text_table_new(const char *alignment);
void text_table_add(TextTable *table, const char *cell);
void text_table_take(TextTable *table, char *cell);
/* Adds a whole row of untranslated titles. */
void text_table_add_titles(TextTable *table, const char *const *titles);
/* Prints the table and frees it. */
void text_table_finish(TextTable *table);
