/* The flags of one command. Every value is kept as text and checked when it is asked for, and a
 * flag that nothing asks for is an error, so none is ever ignored. */
#pragma once

#include "base/errors.h"

#include <glib/gi18n-lib.h>

typedef struct {
  const char *name;
  char letter;
  const char *value; /* NULL for a switch; with "FILE" in it, the file is kept from harm */
  const char *help;
} Flag;

typedef struct Arguments Arguments;

Arguments *arguments_new(const char *usage, const char *summary);
void arguments_free(Arguments *arguments);
/* The list ends with a flag that has no name. */
void arguments_declare(Arguments *arguments, const Flag *flags);
gboolean arguments_parse(Arguments *arguments, int argc, char **argv, GError **error);

/* What is left after the flags, by number; NULL past the last. */
const char *arguments_word(Arguments *arguments, guint index);
gboolean arguments_has(Arguments *arguments, const char *name);
/* The last value given, or NULL. */
const char *arguments_text(Arguments *arguments, const char *name);
/* Every value given, ending with NULL. */
const char *const *arguments_list(Arguments *arguments, const char *name);
const char *arguments_require(Arguments *arguments, const char *name, GError **error);

/* A flag that names this file, other than those listed, or NULL. It does not count as asking. */
const char *arguments_find_file(const Arguments *arguments, const char *path,
                                const char *const *except);
/* Whether one of the words names this file. */
gboolean arguments_has_file_word(const Arguments *arguments, const char *path);

/* These leave the value alone when the flag is absent. */
gboolean arguments_number(Arguments *arguments, const char *name, double min, double max,
                          double *value, GError **error);
gboolean arguments_count(Arguments *arguments, const char *name, guint64 min, guint64 max,
                         guint64 *value, GError **error);
/* The index of the value among `choices`, which are separated by '|'. */
gboolean arguments_choice(Arguments *arguments, const char *name, const char *choices, guint *value,
                          GError **error);

/* Fails with "--name: cause". */
gboolean arguments_reject(const char *name, GError **error, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Takes the reason to give if the flag is there and nothing asks for it. */
void arguments_explain_misplaced(Arguments *arguments, const char *name, char *reason);
gboolean arguments_all_used(const Arguments *arguments, GError **error);

/* A finite number with a decimal point; returns what follows it, or NULL. */
const char *parse_number(const char *text, double *value);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Arguments, arguments_free)
