#include "cli/output.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>

/* Users' text must not steer the terminal or break a line. */
static char *make_printable(const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  GString *printable = g_string_new(NULL);
  for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
    gunichar letter = g_utf8_get_char(at);
    g_string_append_unichar(printable, g_unichar_iscntrl(letter) || letter == 0xa0 ? ' ' : letter);
  }
  return g_string_free(printable, FALSE);
}

void print_message(const char *message) {
  g_autofree char *printable = make_printable(message);
  fprintf(stderr, "echelon-cli: %s\n", printable);
}

void print_messages(const GPtrArray *messages) {
  for (guint i = 0; i < messages->len; i++)
    print_message(messages->pdata[i]);
}

struct TextTable {
  const char *alignment;
  GPtrArray *cells;
};

TextTable *text_table_new(const char *alignment) {
  TextTable *table = g_new(TextTable, 1);
  *table = (TextTable){alignment, g_ptr_array_new_with_free_func(g_free)};
  return table;
}

void text_table_add(TextTable *table, const char *cell) {
  g_ptr_array_add(table->cells, make_printable(cell));
}

void text_table_take(TextTable *table, char *cell) {
  text_table_add(table, cell);
  g_free(cell);
}

void text_table_add_titles(TextTable *table, const char *const *titles) {
  for (gsize i = 0; table->alignment[i]; i++)
    text_table_add(table, _(titles[i]));
}

static int width_of(const char *text) {
  int width = 0;
  for (const char *at = text; *at; at = g_utf8_next_char(at)) {
    gunichar letter = g_utf8_get_char(at);
    width += g_unichar_iszerowidth(letter) ? 0 : 1 + g_unichar_iswide(letter);
  }
  return width;
}

void text_table_finish(TextTable *table) {
  gsize n_columns = strlen(table->alignment);
  g_autofree int *widths = g_new0(int, n_columns);
  g_autoptr(GString) line = g_string_new(NULL);
  for (guint i = 0; i < table->cells->len; i++)
    widths[i % n_columns] = MAX(widths[i % n_columns], width_of(table->cells->pdata[i]));
  for (guint i = 0; i < table->cells->len; i++) {
    const char *cell = table->cells->pdata[i];
    int padding = widths[i % n_columns] - width_of(cell);
    int before = table->alignment[i % n_columns] == 'r' ? padding : 0;
    g_string_append_printf(line, "%*s%s%*s", before, "", cell, padding - before + 2, "");
    if (i % n_columns == n_columns - 1) {
      puts(g_strchomp(line->str));
      g_string_truncate(line, 0);
    }
  }
  g_ptr_array_unref(table->cells);
  g_free(table);
}
