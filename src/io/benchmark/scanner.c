#include "io/benchmark/scanner.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define MAX_WORD 64
/* Sums of larger costs could overflow. */
#define MAX_VALUE 1e30

static const double powers_of_ten[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                       1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

/* DOS ended text files with 0x1a. */
static inline gboolean is_space(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r') || c == '\x1a';
}

static inline gboolean is_digit(char c) { return c >= '0' && c <= '9'; }

void ech_scanner_init(EchScanner *scanner, const char *name, GBytes *bytes) {
  gsize length = g_bytes_get_size(bytes);
  const char *text = length > 0 ? g_bytes_get_data(bytes, NULL) : "";
  const char *end = text + length;
  if (length >= 3 && memcmp(text, BYTE_ORDER_MARK, 3) == 0)
    text += 3;
  *scanner = (EchScanner){name, text, end, text, text};
}

gboolean ech_scanner_at_end(EchScanner *scanner) {
  const char *at = scanner->at;
  while (at < scanner->end && is_space(*at))
    at++;
  scanner->at = at;
  if (at == scanner->end)
    return TRUE;
  scanner->word = at;
  return FALSE;
}

gboolean ech_scanner_accept(EchScanner *scanner, const char *prefix) {
  gsize length = strlen(prefix);
  if (ech_scanner_at_end(scanner) || (gsize)(scanner->end - scanner->at) < length ||
      g_ascii_strncasecmp(scanner->at, prefix, length) != 0)
    return FALSE;
  scanner->at += length;
  return TRUE;
}

void ech_scanner_skip_line(EchScanner *scanner) {
  while (scanner->at < scanner->end && *scanner->at != '\n' && *scanner->at != '\r')
    scanner->at++;
}

gboolean ech_scanner_fail(const EchScanner *scanner, GError **error, const char *format, ...) {
  guint line = 1, column = 1;
  for (const char *at = scanner->start; at < scanner->word; at++) {
    gboolean ends_line = *at == '\n' || (*at == '\r' && at[1] != '\n');
    line += ends_line;
    column = ends_line ? 1 : column + 1;
  }
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *cause = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_autofree char *name = g_filename_display_name(scanner->name);
  g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT, _("%s, line %u, column %u: %s"), name, line,
              column, cause);
  return FALSE;
}

/* Up to 15 digits and their power of ten are both exact, so one division rounds correctly. */
static inline gboolean read_plain(EchScanner *scanner, double *value) {
  const char *at = scanner->at, *end = scanner->end;
  guint64 digits = 0;
  gsize n_decimals = 0;
  for (; at < end && is_digit(*at); at++)
    digits = digits * 10 + (guint)(*at - '0');
  gsize n_digits = at - scanner->at;
  if (at < end && *at == '.')
    for (at++; at < end && is_digit(*at); at++, n_decimals++)
      digits = digits * 10 + (guint)(*at - '0');
  n_digits += n_decimals;
  if (n_digits == 0 || n_digits >= G_N_ELEMENTS(powers_of_ten) || (at < end && !is_space(*at)))
    return FALSE;
  *value = (double)(gint64)digits / powers_of_ten[n_decimals];
  scanner->at = at;
  return TRUE;
}

static gboolean read_any(EchScanner *scanner, double *value, GError **error) {
  char word[MAX_WORD + 1];
  gsize length = 0;
  for (; scanner->at < scanner->end && !is_space(*scanner->at) && length < MAX_WORD; scanner->at++)
    word[length++] = g_ascii_isprint(*scanner->at) ? *scanner->at : '?';
  word[length] = '\0';
  char *rest;
  *value = g_ascii_strtod(word, &rest);
  if (length == MAX_WORD || *rest != '\0' || strspn(word, "0123456789.+-eE") != length)
    return ech_scanner_fail(scanner, error, _("“%s” is not a number."), word);
  if (*value < 0 || *value > MAX_VALUE)
    return ech_scanner_fail(scanner, error, _("%s is negative or too large."), word);
  *value = fabs(*value);
  return TRUE;
}

gboolean ech_scanner_read(EchScanner *scanner, double *values, gsize count, gsize stride,
                          GError **error) {
  for (gsize i = 0; i < count; i++) {
    if (ech_scanner_at_end(scanner))
      return ech_scanner_fail(scanner, error, _("The file ends too early; it may have been cut."));
    if (!read_plain(scanner, &values[i * stride]) && !read_any(scanner, &values[i * stride], error))
      return FALSE;
  }
  return TRUE;
}

gboolean ech_scanner_read_whole(EchScanner *scanner, guint min, guint max, guint *value,
                                GError **error) {
  double number = 0;
  if (!ech_scanner_read(scanner, &number, 1, 1, error))
    return FALSE;
  if (number < min || number > max || number != floor(number))
    return min == max ? ech_scanner_fail(scanner, error, _("The number %u belongs here."), min)
                      : ech_scanner_fail(scanner, error,
                                         _("A whole number from %u to %u belongs here."), min, max);
  *value = (guint)number;
  return TRUE;
}
