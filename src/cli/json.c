#include "cli/json.h"

#include "base/files.h"

#include <math.h>
#include <stdio.h>

struct Json {
  GString *text;
};

Json *json_new(void) {
  Json *json = g_new(Json, 1);
  json->text = g_string_new("{");
  return json;
}

void json_free(Json *json) {
  g_string_free(json->text, TRUE);
  g_free(json);
}

void json_print(Json *json) {
  end_object(json);
  puts(json->text->str);
}

static void append_quoted(GString *out, const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  g_string_append_c(out, '"');
  for (const char *at = valid; *at; at++) {
    if (g_ascii_iscntrl(*at))
      g_string_append_printf(out, "\\u%04x", (guint)*at);
    else if (*at == '"' || *at == '\\')
      g_string_append_printf(out, "\\%c", *at);
    else
      g_string_append_c(out, *at);
  }
  g_string_append_c(out, '"');
}

/* Returns the text, ready for a value. */
static GString *begin_value(Json *json, const char *name) {
  if (!strchr("{[", json->text->str[json->text->len - 1]))
    g_string_append_c(json->text, ',');
  if (name) {
    append_quoted(json->text, name);
    g_string_append_c(json->text, ':');
  }
  return json->text;
}

void put_text(Json *json, const char *name, const char *text) {
  if (text)
    append_quoted(begin_value(json, name), text);
  else
    g_string_append(begin_value(json, name), "null");
}

void put_number(Json *json, const char *name, double number) {
  char digits[G_ASCII_DTOSTR_BUF_SIZE] = "null";
  if (number == floor(number) && fabs(number) <= 0x1p53)
    g_snprintf(digits, sizeof digits, "%" G_GINT64_FORMAT, (gint64)number);
  else if (isfinite(number))
    ech_number_to_text(number, digits);
  g_string_append(begin_value(json, name), digits);
}

void put_boolean(Json *json, const char *name, gboolean value) {
  g_string_append(begin_value(json, name), value ? "true" : "false");
}

void put_object(Json *json, const char *name) { g_string_append(begin_value(json, name), "{"); }

void put_array(Json *json, const char *name) { g_string_append(begin_value(json, name), "["); }

void end_object(Json *json) { g_string_append_c(json->text, '}'); }

void end_array(Json *json) { g_string_append_c(json->text, ']'); }
