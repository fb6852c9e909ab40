#include "wording/facilities.h"

#include "base/format.h"
#include "wording/plurals.h"

#include <glib/gi18n-lib.h>

typedef struct {
  const char *name, *one, *several;
  EchTrade trade;
} Noun;

/* Translators: the counted nouns are objects, as in "Add 1 clinic". */
static const Noun nouns[] = {
    {N_("Clinics"), NN_("%s clinic", "%s clinics"), ECH_TRADE_HEALTH},
    {N_("Hospitals"), NN_("%s hospital", "%s hospitals"), ECH_TRADE_HEALTH},
    {N_("Health centres"), NN_("%s health centre", "%s health centres"), ECH_TRADE_HEALTH},
    {N_("Fire stations"), NN_("%s fire station", "%s fire stations"), ECH_TRADE_FIRE},
    {N_("Fire posts"), NN_("%s fire post", "%s fire posts"), ECH_TRADE_FIRE},
    {N_("Main stations"), NN_("%s main station", "%s main stations"), ECH_TRADE_UNKNOWN},
    {N_("Ambulances"), NN_("%s ambulance", "%s ambulances"), ECH_TRADE_AMBULANCE},
    {N_("Depots"), NN_("%s depot", "%s depots"), ECH_TRADE_GOODS},
    {N_("Warehouses"), NN_("%s warehouse", "%s warehouses"), ECH_TRADE_GOODS},
    {N_("Plants"), NN_("%s plant", "%s plants"), ECH_TRADE_GOODS},
    {N_("Facilities"), NN_("%s facility", "%s facilities"), ECH_TRADE_UNKNOWN},
};

/* NULL for a name of the user's own. */
static const Noun *find_noun(const EchProblem *problem, guint level) {
  g_autofree char *name = g_utf8_casefold(ech_problem_get_level_name(problem, level), -1);
  for (const Noun *noun = nouns; noun < nouns + G_N_ELEMENTS(nouns); noun++) {
    g_autofree char *translated = g_utf8_casefold(_(noun->name), -1);
    if (g_str_equal(name, translated) || g_ascii_strcasecmp(name, noun->name) == 0)
      return noun;
  }
  return NULL;
}

EchTrade ech_problem_guess_trade(const EchProblem *problem) {
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++) {
    const Noun *noun = find_noun(problem, level);
    if (noun && noun->trade != ECH_TRADE_UNKNOWN)
      return noun->trade;
  }
  return ECH_TRADE_UNKNOWN;
}

char *ech_describe_facilities(const EchProblem *problem, guint level, guint count) {
  const Noun *noun = find_noun(problem, level);
  g_autofree char *number = ech_format_amount(count);
  if (noun)
    return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, noun->one, noun->several, count), number);
  return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%s facility of the kind “%s”",
                                     "%s facilities of the kind “%s”", count),
                         number, ech_problem_get_level_name(problem, level));
}
