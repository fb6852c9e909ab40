#include "wording/first-names.h"

#include <glib/gi18n-lib.h>

#define MAX_NAME_LENGTH 40

void ech_first_names_add(EchFirstNames *names, const char *name) {
  if (names->count < G_N_ELEMENTS(names->first))
    names->first[names->count] = name;
  names->count++;
}

char *ech_first_names_to_text(const EchFirstNames *names) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < MIN(names->count, G_N_ELEMENTS(names->first)); i++) {
    glong length = g_utf8_strlen(names->first[i], -1);
    g_autofree char *name = g_utf8_substring(names->first[i], 0, MIN(length, MAX_NAME_LENGTH));
    g_string_append_printf(text, "%s“%s%s”", i > 0 ? ", " : "", name,
                           length > MAX_NAME_LENGTH ? "…" : "");
  }
  if (names->count <= G_N_ELEMENTS(names->first))
    return g_strdup(text->str);
  return g_strdup_printf(_("%s and others"), text->str);
}
