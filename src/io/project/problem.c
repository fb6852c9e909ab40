/* A problem in a project file: its parts, its rules and the names of its levels. */
#include "base/numbers.h"
#include "io/project/format.h"
#include "model/data-notes.h"
#include "model/rules.h"

static guint count_stored(EchRuleId id) {
  return ech_rule_get(id)->flags & ECH_RULE_BY_LEVEL ? ECH_MAX_LEVELS : 1;
}

/* Only those in use, so that an earlier release opens a project that needs nothing new. */
static void write_rules(GVariantBuilder *record, const EchProblem *problem) {
  GVariantBuilder rules = ECH_RECORD_INIT;
  for (EchRuleId id = 0; id < ECH_N_RULES; id++) {
    double values[ECH_MAX_LEVELS];
    gboolean in_use = FALSE;
    for (guint i = 0; i < count_stored(id); i++) {
      values[i] = ech_problem_get_rule(problem, id, i + 1);
      in_use |= !ech_same_number(values[i], ech_rule_get(id)->standard);
    }
    if (in_use)
      ech_record_put_numbers(&rules, ech_rule_get(id)->key, values, count_stored(id));
  }
  ech_record_put(record, "rules", ECH_RECORD_TYPE, &rules);
}

static void write_level_names(GVariantBuilder *record, const EchProblem *problem) {
  GVariantBuilder names = G_VARIANT_BUILDER_INIT((const GVariantType *)"a(uus)");
  for (EchProblemKind kind = 0; kind < ECH_N_PROBLEM_KINDS; kind++)
    for (guint level = 1; level <= ECH_MAX_LEVELS; level++) {
      const char *name = ech_problem_get_own_level_name(problem, kind, level);
      if (name)
        g_variant_builder_add(&names, "(uus)", kind, level, name);
    }
  ech_record_put(record, "level-names", "a(uus)", &names);
}

void ech_write_problem(GVariantBuilder *record, gconstpointer part, EchSharedParts *parts) {
  const EchProblem *problem = part;
  ech_record_put(record, "kind", "t", (guint64)ech_problem_get_kind(problem));
  ech_record_put_index(record, "demand",
                       ech_share_places(parts, ech_problem_get_places(problem, ECH_ROLE_DEMAND)));
  if (ech_problem_has_own_sites(problem))
    ech_record_put_index(record, "sites",
                         ech_share_places(parts, ech_problem_get_places(problem, ECH_ROLE_SITES)));
  ech_record_put_index(record, "costs",
                       ech_share_part(parts->tables, ech_problem_get_costs(problem),
                                      (GEqualFunc)ech_cost_table_equal,
                                      (GBoxedCopyFunc)ech_cost_table_ref));
  ech_record_put_index(record, "workforce",
                       ech_share_part(parts->workforces, ech_problem_get_workforce(problem),
                                      (GEqualFunc)ech_workforce_equal,
                                      (GBoxedCopyFunc)ech_workforce_ref));
  ech_record_put_index(record, "notes",
                       ech_share_part(parts->notes, ech_problem_get_notes(problem),
                                      (GEqualFunc)ech_data_notes_equal,
                                      (GBoxedCopyFunc)ech_data_notes_ref));
  write_rules(record, problem);
  write_level_names(record, problem);
}

static void read_rules(EchRecord *record, EchProblem *problem) {
  g_auto(EchRecord) rules = ech_record_get_record(record, "rules");
  for (EchRuleId id = 0; id < ECH_N_RULES; id++) {
    const EchRule *rule = ech_rule_get(id);
    gsize count;
    const double *values = ech_record_get_array(&rules, rule->key, "ad", sizeof *values, &count);
    for (guint i = 0; i < count && ech_record_expect(&rules, count == count_stored(id)); i++) {
      /* Too large an amount is for ech_problem_check() to refuse; the project still opens. */
      gboolean is_amount = rule->quantity == ECH_QUANTITY_AMOUNT && ech_is_amount(values[i]);
      if (ech_record_expect(&rules, is_amount || ech_rule_accepts(id, values[i])))
        ech_problem_set_rule(problem, id, i + 1, values[i]);
    }
  }
}

static void read_level_names(EchRecord *record, EchProblem *problem) {
  GVariant *names = ech_record_get(record, "level-names", "a(uus)");
  for (gsize i = 0; names && i < g_variant_n_children(names); i++) {
    guint32 kind, level;
    g_autofree char *name = NULL;
    g_variant_get_child(names, i, "(uus)", &kind, &level, &name);
    if (ech_record_expect(record,
                          kind < ECH_N_PROBLEM_KINDS && level >= 1 && level <= ECH_MAX_LEVELS))
      ech_problem_set_level_name(problem, kind, level, name);
  }
}

static gconstpointer read_part(EchRecord *record, const char *key, const GPtrArray *list) {
  int index = ech_record_get_index(record, key, list->len);
  return index == ECH_NO_PART ? NULL : list->pdata[index];
}

gpointer ech_read_problem(EchRecord *record, const EchSharedParts *parts) {
  EchProblem *problem =
      ech_problem_new(ech_record_get_whole(record, "kind", ECH_N_PROBLEM_KINDS - 1, 0));
  const EchPlaces *demand = read_part(record, "demand", parts->places);
  const EchWorkforce *workforce = read_part(record, "workforce", parts->workforces);
  const EchDataNotes *notes = read_part(record, "notes", parts->notes);
  if (!ech_record_expect(record, demand && workforce))
    return problem;
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_problem_set_places(problem, ECH_ROLE_SITES, read_part(record, "sites", parts->places));
  ech_problem_set_costs(problem, read_part(record, "costs", parts->tables));
  ech_problem_set_workforce(problem, workforce);
  if (notes)
    ech_problem_set_notes(problem, notes);
  read_rules(record, problem);
  read_level_names(record, problem);
  return problem;
}
