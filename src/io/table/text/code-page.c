/* uchardet is made for prose, and a table may hold only a few accented names. So its guess competes
 * with the common code pages, and the reading that looks most like words of one language wins. */
#include "io/table/text/code-page.h"

#include <gmodule.h>
#include <string.h>
#include <uchardet.h>

#define SAMPLE_BYTES 8192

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

/* The words that hold a byte beyond ASCII, with spaces between them. */
static GString *sample_words(const char *text, gsize length) {
  GString *sample = g_string_new(NULL);
  for (gsize start = 0; start < length && sample->len < SAMPLE_BYTES; start++) {
    gsize end = start;
    gboolean wanted = FALSE;
    for (; end < length && end - start < SAMPLE_BYTES && (guchar)text[end] >= '@'; end++)
      wanted |= (guchar)text[end] >= 128;
    if (wanted)
      g_string_append_c(g_string_append_len(sample, text + start, (gssize)(end - start)), ' ');
    start = end;
  }
  return sample;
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

char *ech_guess_code_page(const char *text, gsize length) {
  g_autoptr(GString) sample = sample_words(text, length);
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
  return g_strdup(faults < fewest || (faults == fewest && wins_tie) ? suggested : best);
}
