#include "io/table/text/encoding.h"

#include "io/table/text/code-page.h"

#include <echelon/base.h>
#include <glib/gi18n-lib.h>
#include <string.h>

#define PROBE_BYTES 4096

static const char *find_marked_encoding(const char *data, gsize length) {
  static const struct {
    const char *mark;
    gsize length;
    const char *encoding;
  } marks[] = {
      {"\xef\xbb\xbf", 3, "UTF-8"},    {"\xff\xfe\0\0", 4, "UTF-32LE"},
      {"\0\0\xfe\xff", 4, "UTF-32BE"}, {"\xff\xfe", 2, "UTF-16LE"},
      {"\xfe\xff", 2, "UTF-16BE"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(marks); i++)
    if (length >= marks[i].length && memcmp(data, marks[i].mark, marks[i].length) == 0)
      return marks[i].encoding;

  /* Digits and delimiters leave every other byte of UTF-16 zero. */
  gsize zeros[2] = {0, 0}, probed = MIN(length, PROBE_BYTES);
  for (gsize i = 0; i < probed; i++)
    zeros[i % 2] += !data[i];
  if (MAX(zeros[0], zeros[1]) <= probed / 8 || MIN(zeros[0], zeros[1]) > probed / 64)
    return NULL;
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

/* A file cut in mid-character, or with a stray byte, is still UTF-8. */
static gboolean is_mostly_utf8(const char *data, gsize length) {
  gsize good = 0, bad = 0;
  for (const char *c = data, *end = data + length; c < end;) {
    if ((guchar)*c < 128) {
      c++;
    } else if (g_unichar_validate(g_utf8_get_char_validated(c, end - c))) {
      good++;
      c = g_utf8_next_char(c);
    } else {
      bad++;
      c++;
    }
  }
  return good > 2 * bad;
}

/* Replaces what the encoding does not define, such as the five gaps of Windows-1252. */
static GBytes *convert(const char *data, gsize length, EchDecoded *decoded, GError **error) {
  GIConv converter = g_iconv_open("UTF-8", decoded->encoding);
  if ((gintptr)converter == -1) {
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT, _("“%s” is not a known text encoding."),
                decoded->encoding);
    return NULL;
  }
  gsize unit = g_str_has_prefix(decoded->encoding, "UTF-16") ? 2 : 1;
  GString *text = g_string_sized_new(length);
  char *in = (char *)data;
  while (length > 0) {
    char buffer[16384], *out = buffer;
    gsize room = sizeof buffer;
    g_iconv(converter, &in, &length, &out, &room);
    g_string_append_len(text, buffer, out - buffer);
    if (out == buffer && length > 0) {
      g_string_append_unichar(text, 0xfffd);
      decoded->damaged = TRUE;
      in += MIN(unit, length);
      length -= MIN(unit, length);
    }
  }
  g_iconv_close(converter);
  return g_string_free_to_bytes(text);
}

/* Drops byte-order marks, and the padding and end-of-file marks of old programs. */
static GBytes *trim(GBytes *bytes) {
  gsize start = 0, end = 0;
  const char *data = g_bytes_get_data(bytes, &end);
  while (end - start >= 3 && memcmp(data + start, "\xef\xbb\xbf", 3) == 0)
    start += 3;
  while (end > start && (data[end - 1] == '\0' || data[end - 1] == '\x1a'))
    end--;
  return end > start ? g_bytes_new_from_bytes(bytes, start, end - start)
                     : g_bytes_new_static("", 0);
}

static gboolean is_valid(GBytes *bytes) {
  gsize length = 0;
  const char *data = g_bytes_get_data(bytes, &length);
  return g_utf8_validate_len(data, length, NULL);
}

static gboolean refuse_binary(GError **error) {
  g_set_error_literal(
      error, ECH_ERROR, ECH_ERROR_INPUT,
      _("The file holds binary data, and is not a workbook or map file that Echelon can read."));
  return FALSE;
}

gboolean ech_decode_text(GBytes *bytes, const char *encoding, EchDecoded *decoded, GError **error) {
  gsize length = 0;
  const char *data = g_bytes_get_data(bytes, &length);
  if (!encoding)
    encoding = find_marked_encoding(data, length);
  decoded->encoding = g_ascii_strup(encoding ? encoding : "UTF-8", -1);

  g_autoptr(GBytes) trimmed = trim(bytes);
  if (g_str_equal(decoded->encoding, "UTF-8")) {
    if (is_valid(trimmed)) {
      decoded->text = g_steal_pointer(&trimmed);
      return TRUE;
    }
    data = g_bytes_get_data(trimmed, &length);
    if (memchr(data, '\0', length))
      return refuse_binary(error);
    if (!encoding && !is_mostly_utf8(data, length)) {
      g_free(decoded->encoding);
      decoded->encoding = ech_guess_code_page(data, length);
      decoded->guessed = TRUE;
    }
  }
  g_autoptr(GBytes) converted = convert(data, length, decoded, error);
  if (!converted)
    return FALSE;
  decoded->text = trim(converted);
  return is_valid(decoded->text) || refuse_binary(error);
}

void ech_decoded_clear(EchDecoded *decoded) {
  g_clear_pointer(&decoded->text, g_bytes_unref);
  g_clear_pointer(&decoded->encoding, g_free);
}

int ech_read_code_unit(const char *digits) {
  int unit = 0;
  for (int i = 0; i < 4; i++) {
    if (!g_ascii_isxdigit(digits[i]))
      return -1;
    unit = 16 * unit + g_ascii_xdigit_value(digits[i]);
  }
  return unit;
}

gunichar ech_join_surrogates(int unit, int next) {
  if (unit < 0xd800 || unit > 0xdfff)
    return unit;
  if (unit >= 0xdc00 || next < 0xdc00 || next > 0xdfff)
    return 0xfffd;
  return 0x10000 + ((unit - 0xd800) << 10) + (next - 0xdc00);
}

void ech_unify_line_ends(GString *text) {
  gsize length = 0;
  for (gsize i = 0; i < text->len; i++) {
    char c = text->str[i];
    if (c && !(c == '\r' && text->str[i + 1] == '\n'))
      text->str[length++] = (char)(c == '\r' ? '\n' : c);
  }
  g_string_truncate(text, length);
}
