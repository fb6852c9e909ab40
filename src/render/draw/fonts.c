#include "render/draw/fonts.h"

#include "render/draw/text.h"

#include <glib/gi18n-lib.h>

/* Latin letters lie below this. Text with no others is spared the loading of the fonts. */
#define FIRST_UNUSUAL 0x250

typedef enum { FONTS_CORE, FONTS_CJK, FONTS_EMOJI, N_PACKAGES } Package;

static const char *const package_names[N_PACKAGES] = {"fonts-noto-core", "fonts-noto-cjk",
                                                      "fonts-noto-color-emoji"};

/* Each letter in use, once, under the package that would draw it. */
typedef struct {
  GHashTable *seen;
  GString *of_package[N_PACKAGES];
} Letters;

static Package find_package(gunichar letter) {
  switch (g_unichar_get_script(letter)) {
  case G_UNICODE_SCRIPT_BOPOMOFO:
  case G_UNICODE_SCRIPT_HAN:
  case G_UNICODE_SCRIPT_HANGUL:
  case G_UNICODE_SCRIPT_HIRAGANA:
  case G_UNICODE_SCRIPT_KATAKANA:
    return FONTS_CJK;
  default:
    break;
  }
  /* The punctuation and full-width forms that those scripts share. */
  if ((letter >= 0x3000 && letter <= 0x33ff) || (letter >= 0xff00 && letter <= 0xffef))
    return FONTS_CJK;
  gboolean is_pictograph = letter >= 0x1f000 && letter <= 0x1faff;
  return is_pictograph || g_unichar_iswide(letter) ? FONTS_EMOJI : FONTS_CORE;
}

static void add_text(Letters *letters, const char *text) {
  for (const char *at = text; at && *at; at = g_utf8_next_char(at)) {
    gunichar letter = (guchar)*at < 0x80 ? 0 : g_utf8_get_char(at);
    if (letter < FIRST_UNUSUAL || !g_hash_table_add(letters->seen, GUINT_TO_POINTER(letter)))
      continue;
    /* No package has the codes that are private or not assigned. */
    if (g_unichar_isgraph(letter) && g_unichar_type(letter) != G_UNICODE_PRIVATE_USE) {
      GString *sample = letters->of_package[find_package(letter)];
      g_string_append_c(g_string_append_unichar(sample, letter), ' ');
    }
  }
}

static void add_places(Letters *letters, const EchPlaces *places) {
  for (guint i = 0; i < ech_places_get_count(places); i++) {
    const EchPlace *place = ech_places_get(places, i);
    add_text(letters, place->id);
    add_text(letters, place->name);
    add_text(letters, place->zone);
  }
}

static void add_workforce(Letters *letters, const EchWorkforce *workforce) {
  for (guint grade = 1; grade <= ech_workforce_get_n_grades(workforce); grade++)
    add_text(letters, ech_workforce_get_grade(workforce, grade)->name);
  for (guint i = 0; i < ech_workforce_get_n_contracts(workforce); i++)
    add_text(letters, ech_workforce_get_contract(workforce, i)->pattern);
}

static void add_project(Letters *letters, const EchProject *project) {
  const EchProblem *problem = ech_project_get_problem(project);
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  add_text(letters, ech_project_get_title(project));
  for (guint i = 0; i < ech_project_get_n_scenarios(project); i++)
    add_text(letters, ech_project_get_scenario(project, i)->name);
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++)
    add_text(letters, ech_problem_get_level_name(problem, level));
  add_places(letters, demand);
  if (sites != demand)
    add_places(letters, sites);
  add_workforce(letters, ech_problem_get_workforce(problem));
}

static gboolean can_draw(const char *text) {
  g_autoptr(PangoLayout) layout = ech_text_layout_new(text, &(EchTextStyle){.size = 12});
  return pango_layout_get_unknown_glyphs_count(layout) == 0;
}

char *ech_describe_missing_fonts(const EchProject *project) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  Letters letters = {seen};
  for (Package package = 0; package < N_PACKAGES; package++)
    letters.of_package[package] = g_string_new(NULL);
  add_project(&letters, project);

  g_autoptr(GString) missing = g_string_new(NULL);
  guint count = 0;
  for (Package package = 0; package < N_PACKAGES; package++) {
    g_autoptr(GString) sample = letters.of_package[package];
    if (sample->len > 0 && !can_draw(sample->str))
      g_string_append_printf(missing, "%s%s", count++ > 0 ? ", " : "", package_names[package]);
  }
  if (count == 0)
    return NULL;
  return g_strdup_printf(count == 1 ? _("Some names are drawn as boxes, as no font has their "
                                        "letters. Install the package %s.")
                                    : _("Some names are drawn as boxes, as no font has their "
                                        "letters. Install the packages %s."),
                         missing->str);
}
