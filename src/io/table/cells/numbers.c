#include "io/table/cells/numbers.h"

#include <math.h>
#include <string.h>

#define MAX_LENGTH 96
#define ARABIC_DECIMAL_MARK 0x66b
#define ARABIC_GROUP_MARK 0x66c

typedef struct {
  double value;
  char mark;         /* 0 without one */
  gboolean doubtful; /* the mark could also group thousands */
} Plain;

static inline const char *take_digits(const char *text, guint64 *number) {
  for (guint digit; (digit = (guchar)*text - (guint)'0') <= 9; text++)
    *number = *number * 10 + digit;
  return text;
}

/* The common case: a sign, at most 15 digits and one mark. Both operands of the division are then
 * exact, so it rounds as strtod() does. */
static gboolean parse_plain(const char *text, Plain *plain) {
  static const double powers[] = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                  1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  const char *start = text + (*text == '-');
  guint64 digits = 0;
  const char *c = take_digits(start, &digits);
  gsize whole = c - start;
  char mark = 0;
  if (*c == '.' || *c == ',') {
    mark = *c;
    c = take_digits(c + 1, &digits);
  }
  gsize count = c - start - (mark != 0);
  if (*c || count >= G_N_ELEMENTS(powers))
    return FALSE;
  plain->value = (double)digits / powers[count - whole] * (*text == '-' && digits ? -1 : 1);
  plain->mark = mark;
  plain->doubtful = count - whole == 3 && whole >= 1 && whole <= 3 && *start != '0';
  return count > 0;
}

/* The length of the currency's name that the text starts with, or 0. */
static gsize measure_currency(const char *text) {
  static const char *const names[] = {"EUR", "USD", "GBP", "CHF", "RSD", "PLN", "CZK", "SEK",
                                      "NOK", "DKK", "HUF", "RON", "BGN", "BAM", "CAD", "AUD",
                                      "MXN", "BRL", "INR", "US$", "R$",  "C$",  "A$",  "din",
                                      "zł",  "Kč",  "kr",  "Ft",  "lei", "дин", "руб"};
  for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
    if (*text == *names[i] && g_str_has_prefix(text, names[i]))
      return strlen(names[i]) + (text[strlen(names[i])] == '.');
  return 0;
}

/* "CAD 12" and "R$12" are amounts, but "CAD12" is a code. */
static const char *skip_currency(const char *text) {
  const char *rest = text + measure_currency(text);
  return rest > text && (rest[-1] == '$' || g_unichar_isspace(g_utf8_get_char(rest))) ? rest : text;
}

/* Whether the rest of a cell adds nothing to its number: a currency, the ",-" of a round price, or
 * the mark of a footnote, such as "*" or "[2]". */
static gboolean is_trailer(const char *text) {
  if (*text == '[')
    return strlen(text) <= 4 && g_str_has_suffix(text, "]");
  return !text[measure_currency(text)] || !text[strspn(text, "*")] || g_str_equal(text, "†") ||
         g_str_equal(text, ",-") || g_str_equal(text, ".-");
}

/* Copies the text as ASCII without any currency, and with a space for each mark that can only
 * group digits. */
static gboolean simplify(const char *text, char *simple) {
  gsize length = 0;
  for (text = skip_currency(text); !is_trailer(text); text = g_utf8_next_char(text)) {
    gunichar c = g_utf8_get_char(text);
    if (length == MAX_LENGTH - 1)
      return FALSE;
    if (c >= 0xff01 && c <= 0xff5e)
      c -= 0xfee0; /* from the full-width forms of East Asian keyboards */
    if (c >= 128 && g_unichar_isdigit(c))
      c = '0' + g_unichar_digit_value(c);
    else if (c == ARABIC_DECIMAL_MARK)
      c = '.';
    if (c == 0x2212 || c == 0x2013) {
      simple[length++] = '-';
    } else if (c == '\'' || c == 0x2019 || c == ARABIC_GROUP_MARK || g_unichar_isspace(c)) {
      simple[length++] = ' ';
    } else if (c < 128 && strchr("0123456789.,+-eE", (int)c)) {
      simple[length++] = (char)c;
    } else if (g_unichar_type(c) != G_UNICODE_CURRENCY_SYMBOL) {
      return FALSE;
    }
  }
  simple[length] = '\0';
  g_strstrip(simple);
  return TRUE;
}

static gsize count_digits(const char *text) { return strspn(text, "0123456789"); }

/* Groups have three digits; India's inner ones have two. */
static gboolean copy_whole_part(const char **from, char **to, char decimal_mark) {
  const char *c = *from;
  gsize run = count_digits(c);
  char group_mark = c[run];
  gboolean grouped = group_mark && group_mark != decimal_mark && strchr(" .,", group_mark);
  if (grouped && (run < 1 || run > 3 || *c == '0'))
    return FALSE;
  for (;;) {
    *to = mempcpy(*to, c, run);
    c += run;
    if (!grouped || *c != group_mark)
      break;
    run = count_digits(++c);
    if (run != 3 && !(run == 2 && group_mark == ',' && c[run] == ','))
      return FALSE;
  }
  *from = c;
  return TRUE;
}

static gboolean parse_with_mark(const char *simple, char decimal_mark, double *value) {
  char plain[MAX_LENGTH];
  char *to = plain;
  if (*simple == '-' || *simple == '+')
    *to++ = *simple++;
  if (!copy_whole_part(&simple, &to, decimal_mark))
    return FALSE;
  if (*simple == decimal_mark) {
    *to++ = '.';
    simple++;
  }
  g_strlcpy(to, simple, sizeof plain - (to - plain));
  char *end = NULL;
  *value = g_ascii_strtod(plain, &end);
  return end > plain && !*end && isfinite(*value);
}

gboolean ech_parse_number(const char *text, char decimal_mark, double *value) {
  Plain plain;
  if (parse_plain(text, &plain) && (!plain.doubtful || plain.mark == decimal_mark)) {
    *value = plain.value;
    return TRUE;
  }
  char simple[MAX_LENGTH];
  return simplify(text, simple) &&
         (parse_with_mark(simple, decimal_mark, value) ||
          parse_with_mark(simple, decimal_mark == '.' ? ',' : '.', value));
}

void ech_mark_votes_add(EchMarkVotes *votes, const char *text) {
  Plain plain;
  if (parse_plain(text, &plain)) {
    votes->whole += !plain.mark;
    votes->points += plain.mark == '.' && !plain.doubtful;
    votes->commas += plain.mark == ',' && !plain.doubtful;
    votes->doubtful += plain.doubtful;
    if (plain.doubtful)
      votes->doubtful_mark = plain.mark;
    return;
  }
  double with_point = 0, with_comma = 0;
  char simple[MAX_LENGTH];
  if (!simplify(text, simple))
    return;
  gboolean point = parse_with_mark(simple, '.', &with_point);
  gboolean comma = parse_with_mark(simple, ',', &with_comma);
  votes->points += point && !comma;
  votes->commas += comma && !point;
  if (point && comma && with_point != with_comma) {
    votes->doubtful++;
    votes->doubtful_mark = strchr(simple, ',') ? ',' : '.';
  }
}

char ech_mark_votes_get(const EchMarkVotes *votes, char fallback) {
  if (votes->points == votes->commas)
    return fallback;
  return votes->points > votes->commas ? '.' : ',';
}

gboolean ech_is_missing_value(const char *text) {
  static const char *const marks[] = {"–",    "—",    "…",      "x",    "n/a",  "#n/a", "na",
                                      "n.a.", "n/d",  "nd",     "n.d.", "null", "\\n",  "k.a.",
                                      "s/d",  "none", "<null>", "#nv",  "#n/d", "#n/b", "#Н/Д"};
  if (g_ascii_isdigit(*text))
    return FALSE;
  if (!text[strspn(text, "-.*:/?")])
    return TRUE;
  if (*text == '-')
    return FALSE;
  /* The accounting format shows nothing as "$ -". */
  char simple[MAX_LENGTH];
  if (strchr(text, '-') && simplify(text, simple) && g_str_equal(simple, "-"))
    return TRUE;
  for (gsize i = 0; i < G_N_ELEMENTS(marks); i++)
    if (g_ascii_strcasecmp(text, marks[i]) == 0)
      return TRUE;
  return FALSE;
}

gboolean ech_is_no_data_code(double value) {
  if (value > -9)
    return FALSE;
  if (value < -1e30 || value == G_MININT16 || value == -G_MAXINT16 || value == G_MININT32 ||
      value == -G_MAXINT32)
    return TRUE;
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  g_ascii_formatd(digits, sizeof digits, "%.15g", -value);
  gsize nines = strspn(digits, "9"), same = strspn(digits, (char[]){digits[0], 0});
  /* The Dutch office tells its reasons apart by the last digit, as in -99997. */
  return !digits[strspn(digits, "9.")] || (nines >= 2 && strlen(digits) == nines + 1) ||
         (same >= 3 && !digits[same]);
}

int ech_find_year(const char *text) {
  for (; *text; text += MAX(count_digits(text), 1)) {
    int year = count_digits(text) == 4 ? (int)g_ascii_strtoll(text, NULL, 10) : 0;
    if (year >= 1800 && year <= 2200)
      return year;
  }
  return 0;
}

int ech_compare_numbers(const void *a, const void *b) {
  double left = *(const double *)a, right = *(const double *)b;
  return (left > right) - (left < right);
}
