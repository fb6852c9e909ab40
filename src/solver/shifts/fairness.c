/* Two workers of one grade exchange some days' duties. Each shift keeps its staff, so only the two
 * weeks and their premiums need checking. */
#include "solver/shifts/rota.h"

#include "model/shifts.h"

/* Pairs of teams looked at in all, which keeps a huge roster within a second. */
#define MAX_PAIRS 150000

/* Squares, so that a sum is least when it is spread in proportion to the contracts' days. The
 * weights put nights before weekends, those before days on, and tidy days off last. */
static double weigh_burden(const EchRostering *rostering, const EchOffer *offer, EchWeek week) {
  guint days = 0, nights = 0, weekend = 0, spells_off = 0, changes = 0;
  for (guint day = 0; day < ECH_DAYS; day++) {
    int shift = ech_week_get(week, day), eve = ech_week_get(week, (day + ECH_DAYS - 1) % ECH_DAYS);
    if (shift == ECH_DAY_OFF) {
      spells_off += eve != ECH_DAY_OFF;
      continue;
    }
    days++;
    nights += rostering->is_night[shift];
    weekend += day >= ECH_SATURDAY;
    changes += eve != ECH_DAY_OFF && eve != shift;
  }
  return (1e6 * nights * nights + 1e4 * weekend * weekend + 1e3 * days * days) / offer->days +
         4.0 * spells_off + changes;
}

/* Fills in the first one's new week; the other gets what is left. */
static gboolean find_exchange(const EchRostering *rostering, const EchTeam *a, const EchTeam *b,
                              EchWeek *best) {
  const EchOffer *offer_a = &rostering->offers[a->offer], *offer_b = &rostering->offers[b->offer];
  EchWeek differences[ECH_DAYS], week_a = a->week;
  guint n_differences = 0;
  for (guint day = 0; day < ECH_DAYS; day++)
    if (ech_week_get(a->week, day) != ech_week_get(b->week, day))
      differences[n_differences++] = (a->week ^ b->week) & 15U << (4 * day);
  double least =
      weigh_burden(rostering, offer_a, a->week) + weigh_burden(rostering, offer_b, b->week) - 0.5;
  double premium = ech_week_get_premium(rostering, offer_a, a->week) +
                   ech_week_get_premium(rostering, offer_b, b->week);
  *best = a->week;
  /* A Gray code: each step exchanges one more day, or gives one back. */
  for (guint step = 1; step < 1U << (n_differences - (a->offer == b->offer && n_differences > 0));
       step++) {
    week_a ^= differences[__builtin_ctz(step)];
    EchWeek week_b = week_a ^ a->week ^ b->week;
    if (week_a == 0 || week_b == 0 || !ech_week_is_lawful(rostering, offer_a, week_a) ||
        !ech_week_is_lawful(rostering, offer_b, week_b))
      continue;
    double burden =
        weigh_burden(rostering, offer_a, week_a) + weigh_burden(rostering, offer_b, week_b);
    if (burden < least && ech_week_get_premium(rostering, offer_a, week_a) +
                                  ech_week_get_premium(rostering, offer_b, week_b) <=
                              premium * (1 + 1e-12)) {
      least = burden;
      *best = week_a;
    }
  }
  return *best != a->week;
}

static void exchange(const EchRostering *rostering, EchRota *rota, guint first, guint second) {
  EchTeam *a = &g_array_index(rota, EchTeam, first), *b = &g_array_index(rota, EchTeam, second);
  EchWeek week;
  if (!find_exchange(rostering, a, b, &week))
    return;
  guint n_pairs = MIN(a->count, b->count);
  EchTeam changed[] = {{a->offer, week, n_pairs}, {b->offer, week ^ a->week ^ b->week, n_pairs}};
  a->count -= n_pairs;
  b->count -= n_pairs;
  g_array_append_vals(rota, changed, G_N_ELEMENTS(changed));
}

static gint64 key_of(const EchTeam *team) {
  return (gint64)team->offer << ECH_WEEK_BITS | team->week;
}

/* An exchange empties one of its two teams, so those that outlast a pass have nothing more to gain
 * from each other. `settled` holds them, before and after. Returns the pairs that were looked at.
 */
static guint make_pass(const EchRostering *rostering, EchRota *rota, GHashTable *settled,
                       guint max_pairs, GCancellable *cancellable) {
  guint end = rota->len, n_pairs = 0;
  g_autofree gboolean *is_settled = g_new(gboolean, end);
  for (guint i = 0; i < end; i++)
    is_settled[i] =
        g_hash_table_contains(settled, &(gint64){key_of(&g_array_index(rota, EchTeam, i))});
  for (guint a = 0; a < end && n_pairs < max_pairs && !g_cancellable_is_cancelled(cancellable); a++)
    for (guint b = a + 1; b < end && g_array_index(rota, EchTeam, a).count > 0; b++) {
      const EchTeam *teams = (const EchTeam *)rota->data;
      if (rostering->offers[teams[a].offer].grade != rostering->offers[teams[b].offer].grade)
        break;
      if (teams[b].count == 0 || (is_settled[a] && is_settled[b]))
        continue;
      n_pairs++;
      exchange(rostering, rota, a, b);
    }
  g_hash_table_remove_all(settled);
  for (guint i = 0; i < end; i++)
    if (g_array_index(rota, EchTeam, i).count > 0)
      g_hash_table_add(
          settled, g_memdup2(&(gint64){key_of(&g_array_index(rota, EchTeam, i))}, sizeof(gint64)));
  ech_rota_tidy(rota);
  return n_pairs;
}

void ech_rota_even_out(const EchRostering *rostering, EchRota *rota, GCancellable *cancellable) {
  g_autoptr(GHashTable) settled = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
  for (guint n_pairs = 0, more = 1; more > 0 && n_pairs < MAX_PAIRS; n_pairs += more)
    more = make_pass(rostering, rota, settled, MAX_PAIRS - n_pairs, cancellable);
}
