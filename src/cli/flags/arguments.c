#include "cli/flags/arguments.h"

#include "base/files.h"

#include <math.h>

typedef struct {
  char **values;
  gboolean switched, asked, names_files;
  char *misplaced; /* why it would not apply */
} Given;

struct Arguments {
  GOptionContext *context;
  GHashTable *given; /* by the flag's name */
  Given words;
  guint n_words_asked;
};

static void given_free(gpointer data) {
  g_strfreev(((Given *)data)->values);
  g_free(((Given *)data)->misplaced);
  g_free(data);
}

static void add_entry(Arguments *arguments, GOptionEntry entry) {
  g_option_context_add_main_entries(arguments->context, (GOptionEntry[]){entry, {NULL}},
                                    GETTEXT_PACKAGE);
}

Arguments *arguments_new(const char *usage, const char *summary) {
  Arguments *arguments = g_new0(Arguments, 1);
  arguments->context = g_option_context_new(usage);
  arguments->given = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, given_free);
  g_option_context_set_summary(arguments->context, summary);
  add_entry(arguments, (GOptionEntry){.long_name = G_OPTION_REMAINING,
                                      .arg = G_OPTION_ARG_FILENAME_ARRAY,
                                      .arg_data = &arguments->words.values});
  return arguments;
}

void arguments_free(Arguments *arguments) {
  g_option_context_free(arguments->context);
  g_hash_table_unref(arguments->given);
  g_strfreev(arguments->words.values);
  g_free(arguments);
}

void arguments_declare(Arguments *arguments, const Flag *flags) {
  for (const Flag *flag = flags; flag->name; flag++) {
    Given *given = g_new0(Given, 1);
    given->names_files = flag->value && strstr(flag->value, "FILE");
    g_hash_table_insert(arguments->given, (char *)flag->name, given);
    /* As file names, values pass unconverted, so UTF-8 also works in the C locale. */
    add_entry(arguments,
              (GOptionEntry){flag->name, flag->letter, 0,
                             flag->value ? G_OPTION_ARG_FILENAME_ARRAY : G_OPTION_ARG_NONE,
                             flag->value ? (gpointer)&given->values : &given->switched, flag->help,
                             flag->value});
  }
}

gboolean arguments_parse(Arguments *arguments, int argc, char **argv, GError **error) {
  g_autoptr(GError) cause = NULL;
  return g_option_context_parse(arguments->context, &argc, &argv, &cause) ||
         ech_fail(error, ECH_ERROR_INPUT, "%s", cause->message);
}

static guint count_values(const Given *given) {
  return given->values ? g_strv_length(given->values) : 0;
}

const char *arguments_word(Arguments *arguments, guint index) {
  arguments->n_words_asked = MAX(arguments->n_words_asked, index + 1);
  return index < count_values(&arguments->words) ? arguments->words.values[index] : NULL;
}

static const Given *ask(Arguments *arguments, const char *name) {
  static const Given undeclared;
  Given *given = g_hash_table_lookup(arguments->given, name);
  if (!given)
    return &undeclared;
  given->asked = TRUE;
  return given;
}

gboolean arguments_has(Arguments *arguments, const char *name) {
  const Given *given = ask(arguments, name);
  return given->switched || given->values;
}

const char *arguments_text(Arguments *arguments, const char *name) {
  const Given *given = ask(arguments, name);
  return given->values ? given->values[count_values(given) - 1] : NULL;
}

const char *const *arguments_list(Arguments *arguments, const char *name) {
  static const char *const none[] = {NULL};
  const Given *given = ask(arguments, name);
  return given->values ? (const char *const *)given->values : none;
}

/* A value may go on after the file's name, as in FILE:LEVEL. */
static gboolean names_file(const char *value, const char *path) {
  const char *colon = strrchr(value, ':');
  g_autofree char *before = colon ? g_strndup(value, colon - value) : NULL;
  return ech_is_same_file(path, value) || (before && ech_is_same_file(path, before));
}

const char *arguments_find_file(const Arguments *arguments, const char *path,
                                const char *const *except) {
  GHashTableIter flags;
  gpointer name, data;
  g_hash_table_iter_init(&flags, arguments->given);
  while (g_hash_table_iter_next(&flags, &name, &data)) {
    const Given *given = data;
    if (!given->names_files || g_strv_contains(except, name))
      continue;
    for (guint i = 0; i < count_values(given); i++)
      if (names_file(given->values[i], path))
        return name;
  }
  return NULL;
}

gboolean arguments_has_file_word(const Arguments *arguments, const char *path) {
  for (guint i = 0; i < count_values(&arguments->words); i++)
    if (g_file_test(path, G_FILE_TEST_EXISTS) && ech_is_same_file(path, arguments->words.values[i]))
      return TRUE;
  return FALSE;
}

static const char *dashes(const char *name) { return name[1] ? "--" : "-"; }

gboolean arguments_reject(const char *name, GError **error, const char *format, ...) {
  va_list values;
  va_start(values, format);
  g_autofree char *cause = g_strdup_vprintf(format, values);
  va_end(values);
  return ech_fail(error, ECH_ERROR_INPUT, "%s%s: %s", dashes(name), name, cause);
}

const char *arguments_require(Arguments *arguments, const char *name, GError **error) {
  const char *text = arguments_text(arguments, name);
  if (!text)
    arguments_reject(name, error, _("this option is needed"));
  return text;
}

const char *parse_number(const char *text, double *value) {
  char *end;
  *value = g_ascii_strtod(text, &end);
  return end != text && isfinite(*value) ? end : NULL;
}

gboolean arguments_number(Arguments *arguments, const char *name, double min, double max,
                          double *value, GError **error) {
  const char *text = arguments_text(arguments, name);
  if (!text)
    return TRUE;
  const char *rest = parse_number(text, value);
  char low[G_ASCII_DTOSTR_BUF_SIZE], high[G_ASCII_DTOSTR_BUF_SIZE];
  if (!rest || *rest)
    return arguments_reject(name, error, _("“%s” is not a number"), text);
  return (*value >= min && *value <= max) ||
         arguments_reject(name, error, _("“%s” is not between %s and %s"), text,
                          ech_number_to_text(min, low), ech_number_to_text(max, high));
}

gboolean arguments_count(Arguments *arguments, const char *name, guint64 min, guint64 max,
                         guint64 *value, GError **error) {
  const char *text = arguments_text(arguments, name);
  return !text || g_ascii_string_to_unsigned(text, 10, min, max, value, NULL) ||
         arguments_reject(name, error, _("“%s” is not a whole number from %llu to %llu"), text,
                          (unsigned long long)min, (unsigned long long)max);
}

gboolean arguments_choice(Arguments *arguments, const char *name, const char *choices, guint *value,
                          GError **error) {
  const char *text = arguments_text(arguments, name);
  if (!text)
    return TRUE;
  g_auto(GStrv) words = g_strsplit(choices, "|", -1);
  for (*value = 0; words[*value]; ++*value)
    if (g_str_equal(words[*value], text))
      return TRUE;
  return arguments_reject(name, error, _("“%s” is not one of %s"), text, choices);
}

void arguments_explain_misplaced(Arguments *arguments, const char *name, char *reason) {
  Given *given = g_hash_table_lookup(arguments->given, name);
  g_free(given->misplaced);
  given->misplaced = reason;
}

gboolean arguments_all_used(const Arguments *arguments, GError **error) {
  if (arguments->n_words_asked < count_values(&arguments->words))
    return ech_fail(error, ECH_ERROR_INPUT, _("“%s” was not expected here"),
                    arguments->words.values[arguments->n_words_asked]);
  GHashTableIter flags;
  gpointer name, data;
  g_hash_table_iter_init(&flags, arguments->given);
  while (g_hash_table_iter_next(&flags, &name, &data)) {
    const Given *given = data;
    if (!given->asked && (given->switched || given->values))
      return arguments_reject(name, error, "%s",
                              given->misplaced ? given->misplaced
                                               : _("this option does not apply here"));
  }
  return TRUE;
}
