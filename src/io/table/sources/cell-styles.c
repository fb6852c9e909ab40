#include "io/table/sources/cell-styles.h"

#include <math.h>
#include <string.h>

#define MAX_PATTERN 24
#define SECONDS_A_DAY 86400
/* Excel's day numbers. It takes 1900 for a leap year. */
#define FALSE_LEAP_DAY 60
#define DAY_OF_1904 1462
#define DAY_OF_1970 25569
#define DAY_OF_10000 2958466

typedef enum { PLAIN, DATE, TIME, CODE } Kind;

typedef struct {
  Kind kind;
  char pattern[MAX_PATTERN]; /* of a code: zeros and hyphens */
} Format;

void ech_cell_styles_init(EchCellStyles *styles) {
  styles->formats = g_hash_table_new_full(g_int_hash, g_int_equal, g_free, g_free);
  styles->styles = g_array_new(FALSE, FALSE, sizeof(Format));
}

void ech_cell_styles_clear(EchCellStyles *styles) {
  g_hash_table_unref(styles->formats);
  g_array_unref(styles->styles);
}

/* The first section in lower case, without colours, conditions and padding. Of literal text,
 * hyphens stay and the rest becomes apostrophes. */
static char *simplify_code(const char *code) {
  GString *simple = g_string_new(NULL);
  gboolean is_quoted = FALSE;
  for (const char *c = code; *c && (is_quoted || *c != ';'); c++) {
    if (*c == '"') {
      is_quoted = !is_quoted;
    } else if (is_quoted || (*c == '\\' && c[1])) {
      c += !is_quoted;
      g_string_append_c(simple, *c == '-' ? '-' : '\'');
    } else if ((*c == '_' || *c == '*') && c[1]) {
      c++;
    } else if (*c == '[' && c[1 + strspn(c + 1, "hHmMsS")] == ']') {
      g_string_append_c(simple, 'h');
    } else if (*c == '[') {
      c += strcspn(c + 1, "]");
    } else if (*c != ']') {
      g_string_append_c(simple, g_ascii_tolower(*c));
    }
  }
  return g_string_free(simple, FALSE);
}

static Format parse_format(const char *code) {
  g_autofree char *simple = simplify_code(code);
  Format format = {PLAIN};
  if (g_str_has_prefix(simple, "00") && !simple[strspn(simple, "0-")] &&
      g_strlcpy(format.pattern, simple, MAX_PATTERN) < MAX_PATTERN)
    format.kind = CODE;
  else if (strstr(simple, "standard") || strchr(simple, '#'))
    format.kind = PLAIN;
  else if (strpbrk(simple, "yd"))
    format.kind = DATE;
  else if (strpbrk(simple, "hs"))
    format.kind = TIME;
  else if (strchr(simple, 'm') && !strchr(simple, '0'))
    format.kind = DATE;
  return format;
}

void ech_cell_styles_define_format(EchCellStyles *styles, guint id, const char *code) {
  Format format = parse_format(code);
  g_hash_table_insert(styles->formats, g_memdup2(&id, sizeof id),
                      g_memdup2(&format, sizeof format));
}

static Kind get_built_in_kind(guint id) {
  static const struct {
    guint first, last;
    Kind kind;
  } ranges[] = {{14, 17, DATE}, {18, 21, TIME}, {22, 22, DATE}, {27, 31, DATE},
                {32, 35, TIME}, {36, 36, DATE}, {45, 47, TIME}, {50, 58, DATE}};
  for (gsize i = 0; i < G_N_ELEMENTS(ranges); i++)
    if (id >= ranges[i].first && id <= ranges[i].last)
      return ranges[i].kind;
  return PLAIN;
}

void ech_cell_styles_append(EchCellStyles *styles, guint format_id) {
  const Format *defined = g_hash_table_lookup(styles->formats, &format_id);
  Format format = defined ? *defined : (Format){get_built_in_kind(format_id)};
  g_array_append_val(styles->styles, format);
}

gboolean ech_cell_styles_is_plain(const EchCellStyles *styles, guint style) {
  return style >= styles->styles->len || g_array_index(styles->styles, Format, style).kind == PLAIN;
}

/* Each of these gives NULL for a number that does not fit the format. */

static char *write_code(double value, const char *pattern) {
  if (value != floor(value) || value >= 1e15)
    return NULL;
  g_autofree char *code = g_strdup(pattern);
  guint64 rest = (guint64)value;
  for (gsize i = strlen(code); i-- > 0;)
    if (code[i] == '0') {
      code[i] = (char)('0' + rest % 10);
      rest /= 10;
    }
  gboolean looks_different = *code == '0' || strchr(code, '-');
  return rest == 0 && looks_different ? g_steal_pointer(&code) : NULL;
}

static char *write_time(double days) {
  if (days >= DAY_OF_10000)
    return NULL;
  gint64 seconds = llround(days * SECONDS_A_DAY);
  return g_strdup_printf("%02d:%02d:%02d", (int)(seconds / 3600), (int)(seconds / 60 % 60),
                         (int)(seconds % 60));
}

static char *write_date(double days, gboolean counts_from_1904) {
  if (days < 1)
    return write_time(days);
  days += counts_from_1904 ? DAY_OF_1904 : days < FALSE_LEAP_DAY;
  if (days >= DAY_OF_10000 - 1)
    return NULL;
  gint64 seconds = llround((days - DAY_OF_1970) * SECONDS_A_DAY);
  g_autoptr(GDateTime) moment = g_date_time_new_from_unix_utc(seconds);
  return g_date_time_format(moment, seconds % SECONDS_A_DAY ? "%Y-%m-%d %H:%M:%S" : "%Y-%m-%d");
}

void ech_grid_add_styled(EchGrid *grid, guint column, double value, const EchCellStyles *styles,
                         guint style) {
  g_autofree char *text = NULL;
  if (value >= 0 && !ech_cell_styles_is_plain(styles, style)) {
    const Format *format = &g_array_index(styles->styles, Format, style);
    text = format->kind == CODE   ? write_code(value, format->pattern)
           : format->kind == TIME ? write_time(value)
                                  : write_date(value, styles->counts_from_1904);
  }
  if (text)
    ech_grid_add_text(grid, column, text, strlen(text));
  else
    ech_grid_add_number(grid, column, value);
}
