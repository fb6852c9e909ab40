#include "io/roads/sample.h"

#include <glib/gi18n-lib.h>

#define MAX_NAME_LENGTH 40

void ech_sample_add(EchSample *sample, const char *name) {
  if (sample->count < G_N_ELEMENTS(sample->first))
    sample->first[sample->count] = name;
  sample->count++;
}

char *ech_sample_to_text(const EchSample *sample) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < MIN(sample->count, G_N_ELEMENTS(sample->first)); i++) {
    glong length = g_utf8_strlen(sample->first[i], -1);
    g_autofree char *name = g_utf8_substring(sample->first[i], 0, MIN(length, MAX_NAME_LENGTH));
    g_string_append_printf(text, "%s“%s%s”", i > 0 ? ", " : "", name,
                           length > MAX_NAME_LENGTH ? "…" : "");
  }
  if (sample->count <= G_N_ELEMENTS(sample->first))
    return g_strdup(text->str);
  return g_strdup_printf(_("%s and others"), text->str);
}
