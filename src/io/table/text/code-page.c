/* uchardet is made for prose, and a table may hold only a few accented names. So its guess competes
 * with the common code pages, and the reading that looks most like words of one language wins. */
#include "io/table/text/code-page.h"

#include "io/table/columns/vocabulary.h"

#include <gmodule.h>
#include <string.h>
#include <uchardet.h>

#define SAMPLE_BYTES 8192
#define HEADER_BYTES 1024
#define HEADER_LINES 4
#define FEW_LETTERS 4

const char *const ech_code_pages[] = {
    "WINDOWS-1252", "WINDOWS-1250", "WINDOWS-1251", "WINDOWS-1254", "WINDOWS-1257",
    "WINDOWS-1253", "ISO-8859-2",   "ISO-8859-5",   "KOI8-R",       "IBM866",
    "IBM850",       "IBM852",       "MACINTOSH",    NULL,
};

/* The letters that languages add to a–z. */
static const char *const alphabets[] = {
    "áéíóúüñàèòïç", "àâçéèêëîïôùûüœ",  "äöüßé",     "áâãàçéêíóôõú", "åäöæøé",  "áéíóúýþæðö",
    "čćđšž",        "áčďéěíňóřšťúůýž", "ąćęłńóśźż", "áéíóöőúüű",    "ăâîşţșț", "áäčďéíĺľňóôŕšťúýž",
    "çğıiöşüâ",     "āčēģīķļņšūž",     "ąčęėįšųūž", "äöõüšž",       "àèéìòù",
};

static gboolean is_in_word(char c, char delimiter) { return (guchar)c >= '@' && c != delimiter; }

/* The words that hold a byte beyond ASCII, with spaces between them. */
static GString *sample_words(const char *text, gsize length, char delimiter) {
  GString *sample = g_string_new(NULL);
  for (gsize start = 0; start < length && sample->len < SAMPLE_BYTES; start++) {
    gsize end = start;
    gboolean wanted = FALSE;
    for (; end < length && end - start < SAMPLE_BYTES && is_in_word(text[end], delimiter); end++)
      wanted |= (guchar)text[end] >= 128;
    if (wanted)
      g_string_append_c(g_string_append_len(sample, text + start, (gssize)(end - start)), ' ');
    start = end;
  }
  return sample;
}

/* A byte beyond ASCII that stands between digits, and is on nearly every line, the header's too,
 * is no letter of any word. 0 if there is none. */
static char find_delimiter_byte(const char *text, gsize length) {
  guint n_lines = 0, n_lines_with[128] = {0}, last_line[128] = {0};
  gboolean is_by_number[128] = {0}, is_before_word[128] = {0};
  for (gsize i = 0; i < MIN(length, SAMPLE_BYTES); i++) {
    n_lines += text[i] != '\n' && text[i] != '\r' &&
               (i == 0 || text[i - 1] == '\n' || text[i - 1] == '\r');
    if ((guchar)text[i] < 128 || i == 0 || i + 1 == length)
      continue;
    guint sign = (guchar)text[i] - 128;
    n_lines_with[sign] += last_line[sign] != n_lines;
    last_line[sign] = n_lines;
    is_by_number[sign] |=
        g_ascii_isdigit(text[i - 1]) && (g_ascii_isdigit(text[i + 1]) || text[i + 1] == '-');
    is_before_word[sign] |= !g_ascii_isdigit(text[i - 1]) || (guchar)text[i + 1] > '9';
  }
  for (guint sign = 0; sign < 128; sign++)
    if (is_by_number[sign] && is_before_word[sign] && 4 * n_lines_with[sign] >= 3 * n_lines)
      return (char)(sign + 128);
  return 0;
}

/* uchardet brings in the C++ runtime, so it is loaded only when it is needed. */
static char *ask_uchardet(const GString *sample) {
  GModule *library = g_module_open("libuchardet.so.0", G_MODULE_BIND_LAZY | G_MODULE_BIND_LOCAL);
  __typeof__(uchardet_new) *create = NULL;
  __typeof__(uchardet_handle_data) *feed = NULL;
  __typeof__(uchardet_data_end) *end = NULL;
  __typeof__(uchardet_get_charset) *get_charset = NULL;
  __typeof__(uchardet_delete) *destroy = NULL;
  if (!library || !g_module_symbol(library, "uchardet_new", (gpointer *)&create) ||
      !g_module_symbol(library, "uchardet_handle_data", (gpointer *)&feed) ||
      !g_module_symbol(library, "uchardet_data_end", (gpointer *)&end) ||
      !g_module_symbol(library, "uchardet_get_charset", (gpointer *)&get_charset) ||
      !g_module_symbol(library, "uchardet_delete", (gpointer *)&destroy))
    return g_strdup("");
  uchardet_t detector = create();
  feed(detector, sample->str, sample->len);
  end(detector);
  char *name = g_strdup(get_charset(detector));
  destroy(detector);
  return name;
}

static guint count_foreign_letters(const char *text, const char *alphabet) {
  guint count = 0;
  for (; *text; text = g_utf8_next_char(text)) {
    gunichar c = g_utf8_get_char(text);
    if (c >= 0xc0 && g_unichar_get_script(c) == G_UNICODE_SCRIPT_LATIN)
      count += !g_utf8_strchr(alphabet, -1, g_unichar_tolower(c));
  }
  return count;
}

static guint count_oddities(gunichar before, gunichar c) {
  if (c >= 128 && !g_unichar_isalpha(c) && !g_unichar_ismark(c))
    return g_utf8_strchr("°’‘´“”„–—€£²«»\u00a0", -1, c) ? 0 : 3;
  if ((c < 128 && before < 128) || !g_unichar_isalpha(before) || !g_unichar_isalpha(c))
    return 0;
  /* Icelandic þ starts a word; inside one, it is Turkish ş misread. */
  if (g_unichar_tolower(c) == 0xfe)
    return 1;
  GUnicodeScript script = g_unichar_get_script(c);
  gboolean is_latin = script == G_UNICODE_SCRIPT_LATIN;
  if (is_latin != (g_unichar_get_script(before) == G_UNICODE_SCRIPT_LATIN))
    return 3;
  return 2 * (g_unichar_islower(before) && g_unichar_isupper(c)) +
         (is_latin && c >= 128 && before >= 128);
}

/* Lower is better. */
static guint rate_reading(const GString *sample, const char *code_page) {
  g_autofree char *text =
      g_convert(sample->str, (gssize)sample->len, "UTF-8", code_page, NULL, NULL, NULL);
  if (!text)
    return G_MAXUINT;
  guint faults = G_MAXUINT;
  for (gsize i = 0; i < G_N_ELEMENTS(alphabets); i++) {
    guint foreign = 2 * count_foreign_letters(text, alphabets[i]);
    faults = MIN(faults, foreign);
  }
  gunichar before = ' ';
  for (const char *c = text; *c; c = g_utf8_next_char(c)) {
    faults += count_oddities(before, g_utf8_get_char(c));
    before = g_utf8_get_char(c);
  }
  return faults;
}

/* Whether every byte beyond ASCII is part of a letter of this script, and there are a few. */
static gboolean is_all_in_script(const GString *sample, const char *code_page,
                                 GUnicodeScript script) {
  g_autofree char *text =
      g_convert(sample->str, (gssize)sample->len, "UTF-8", code_page, NULL, NULL, NULL);
  guint n_letters = 0;
  for (const char *c = text; c && *c; c = g_utf8_next_char(c)) {
    if (*c != ' ' && g_unichar_get_script(g_utf8_get_char(c)) != script)
      return FALSE;
    n_letters += *c != ' ';
  }
  return n_letters >= FEW_LETTERS;
}

/* How many of the words at the top are names of columns, when they are read in this code page. */
static guint count_column_names(const char *text, gsize length, char delimiter,
                                const char *code_page) {
  guint count = 0;
  length = MIN(length, HEADER_BYTES);
  for (gsize start = 0, end = 0, n_lines = 0; start < length && n_lines < HEADER_LINES;
       start = ++end) {
    while (end < length && text[end] != delimiter && !strchr(",;\t\"\r\n", text[end]))
      end++;
    n_lines += end < length && text[end] == '\n';
    g_autofree char *raw = g_strndup(text + start, end - start);
    g_autofree char *cell =
        g_str_is_ascii(raw) ? NULL : g_convert(raw, -1, "UTF-8", code_page, NULL, NULL, NULL);
    count += cell && ech_is_column_name(cell);
  }
  return count;
}

/* In Asia's code pages nearly any bytes make letters, but only the right one makes a header. */
static const char *find_by_header(const char *text, gsize length, char delimiter,
                                  const char *rival) {
  static const char *const code_pages[] = {"WINDOWS-1256", "WINDOWS-1255", "WINDOWS-874", "GB18030",
                                           "BIG5",         "CP932",        "EUC-JP",      "CP949"};
  const char *best = rival;
  guint most = count_column_names(text, length, delimiter, rival);
  for (gsize i = 0; i < G_N_ELEMENTS(code_pages); i++) {
    guint count = count_column_names(text, length, delimiter, code_pages[i]);
    if (count > most) {
      best = code_pages[i];
      most = count;
    }
  }
  return best;
}

char *ech_guess_code_page(const char *text, gsize length) {
  char delimiter = find_delimiter_byte(text, length);
  g_autoptr(GString) sample = sample_words(text, length, delimiter);
  g_autofree char *suggested = ask_uchardet(sample);
  const char *best = ech_code_pages[0];
  guint fewest = G_MAXUINT;
  for (gsize i = 0; ech_code_pages[i] && fewest > 0; i++) {
    guint faults = rate_reading(sample, ech_code_pages[i]);
    if (faults < fewest) {
      best = ech_code_pages[i];
      fewest = faults;
    }
  }
  /* In a tie, uchardet knows better unless it names a rare cousin of a Windows page. */
  guint faults = *suggested ? rate_reading(sample, suggested) : G_MAXUINT;
  gboolean wins_tie = !g_str_has_prefix(suggested, "ISO-8859") && faults < G_MAXUINT;
  if (sample->len > 0 && (faults < fewest || (faults == fewest && wins_tie)))
    best = suggested;
  /* A few Korean or Chinese names are too little for uchardet. Korean goes first, as its bytes
   * all make Chinese too. */
  if (MIN(faults, fewest) > 0 && is_all_in_script(sample, "EUC-KR", G_UNICODE_SCRIPT_HANGUL))
    best = "CP949";
  else if (MIN(faults, fewest) > 0 && is_all_in_script(sample, "GB2312", G_UNICODE_SCRIPT_HAN))
    best = "GB18030";
  return g_strdup(find_by_header(text, length, delimiter, best));
}
