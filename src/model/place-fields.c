#include "model/place-fields.h"

#include "base/format.h"
#include "model/capacity.h"
#include "model/kinds/kinds.h"
#include "model/rules.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define FOR_BOTH (ECH_FOR_DEMAND | ECH_FOR_SITES)
#define AT(member) ((int)G_STRUCT_OFFSET(EchPlace, member))

static gboolean has_levels(const EchProblem *problem) {
  return ech_problem_get_n_levels(problem) > 1;
}

static gboolean has_positions(const EchProblem *problem) {
  return ech_problem_get_space(problem) != ECH_SPACE_NONE;
}

static gboolean pays_for_sites(const EchProblem *problem) {
  return ech_problem_has_chains(problem) || ech_rule_is_in_force(problem, ECH_RULE_BUDGET);
}

static gboolean stacks_units(const EchProblem *problem) {
  return ech_problem_get_limit(problem, ECH_RULE_PER_SITE, 0) > 1;
}

static const EchPlaceField fields[] = {
    {ECH_FIELD_ID, "id", N_("Id"), ECH_VALUE_TEXT, FOR_BOTH, AT(id)},
    {ECH_FIELD_NAME, "name", N_("Name"), ECH_VALUE_TEXT, FOR_BOTH, AT(name)},
    {ECH_FIELD_WEIGHT, "weight", N_("People"), ECH_VALUE_AMOUNT, ECH_FOR_DEMAND, AT(weight), 0,
     ECH_MAX_AMOUNT, .standard = 1},
    {ECH_FIELD_STATUS, "status", N_("Status"), ECH_VALUE_CHOICE, ECH_FOR_SITES, AT(status), 0,
     ECH_N_SITE_STATUSES - 1, TRUE},
    {ECH_FIELD_LEVEL, "level", N_("Level"), ECH_VALUE_CHOICE, ECH_FOR_SITES, AT(level), 0,
     ECH_MAX_LEVELS, TRUE, .applies = has_levels},
    {ECH_FIELD_FIXED_COST, "fixed_cost", N_("Fixed cost"), ECH_VALUE_AMOUNT, ECH_FOR_SITES,
     AT(fixed_cost), 0, ECH_MAX_AMOUNT, .applies = pays_for_sites},
    {ECH_FIELD_MAX_UNITS, "max_units", N_("Most units"), ECH_VALUE_AMOUNT, ECH_FOR_SITES,
     ECH_STORED_APART, 1, 1000, TRUE, NAN, stacks_units},
    {ECH_FIELD_CAPACITY, "capacity", N_("Capacity"), ECH_VALUE_AMOUNT, ECH_FOR_SITES,
     ECH_STORED_APART, 0, ECH_MAX_AMOUNT, FALSE, NAN, ech_problem_has_capacities, TRUE},
    {ECH_FIELD_ZONE, "zone", N_("Zone"), ECH_VALUE_TEXT, ECH_FOR_DEMAND, AT(zone)},
    {ECH_FIELD_Y, "y", N_("Latitude"), ECH_VALUE_COORDINATE, FOR_BOTH, AT(at.y), -ECH_MAX_AMOUNT,
     ECH_MAX_AMOUNT, .applies = has_positions},
    {ECH_FIELD_X, "x", N_("Longitude"), ECH_VALUE_COORDINATE, FOR_BOTH, AT(at.x), -ECH_MAX_AMOUNT,
     ECH_MAX_AMOUNT, .applies = has_positions},
};

const EchPlaceField *ech_place_fields(guint *count) {
  *count = G_N_ELEMENTS(fields);
  return fields;
}

const EchPlaceField *ech_place_field_get(EchField field) {
  for (gsize i = 0; i < G_N_ELEMENTS(fields); i++)
    if (fields[i].field == field)
      return &fields[i];
  return NULL;
}

gboolean ech_place_field_applies(const EchPlaceField *field, const EchProblem *problem,
                                 EchRole role) {
  return field->roles & 1U << role && (!field->applies || field->applies(problem));
}

char *ech_place_field_dup_fault(const EchPlaceField *field, EchSpace space, double value) {
  if (space == ECH_SPACE_GLOBE && field->field == ECH_FIELD_Y && fabs(value) > 90)
    return g_strdup(_("A latitude lies between −90 and 90."));
  if (space == ECH_SPACE_GLOBE && field->field == ECH_FIELD_X && fabs(value) > 180)
    return g_strdup(_("A longitude lies between −180 and 180."));
  if (value < 0 && field->min >= 0)
    return g_strdup(_("The figure cannot be negative."));
  if (!(fabs(value) <= ECH_MAX_AMOUNT))
    return g_strdup(_("The figure is too large."));
  if (field->whole && value != floor(value))
    return g_strdup(_("The figure must be a whole number."));
  if (value >= field->min && value <= field->max)
    return NULL;
  g_autofree char *min = ech_format_amount(field->min), *max = ech_format_amount(field->max);
  return g_strdup_printf(_("“%s” must be from %s to %s."), _(field->title), min, max);
}

const char *ech_place_get_text(const EchPlace *place, const EchPlaceField *field) {
  return G_STRUCT_MEMBER(const char *, place, field->offset);
}

void ech_place_set_text(EchPlace *place, const EchPlaceField *field, const char *text) {
  G_STRUCT_MEMBER(const char *, place, field->offset) = text;
}

double ech_place_get_number(const EchPlace *place, const EchPlaceField *field) {
  return field->type == ECH_VALUE_CHOICE ? G_STRUCT_MEMBER(guint, place, field->offset)
                                         : G_STRUCT_MEMBER(double, place, field->offset);
}

void ech_place_set_number(EchPlace *place, const EchPlaceField *field, double value) {
  if (field->type == ECH_VALUE_CHOICE)
    G_STRUCT_MEMBER(guint, place, field->offset) = (guint)value;
  else
    G_STRUCT_MEMBER(double, place, field->offset) = value;
}

static const struct {
  const char *id, *title;
} statuses[ECH_N_SITE_STATUSES] = {
    [ECH_SITE_CANDIDATE] = {"candidate", N_("Candidate")},
    [ECH_SITE_EXISTING] = {"existing", N_("Existing")},
    [ECH_SITE_EXCLUDED] = {"excluded", N_("Excluded")},
    [ECH_SITE_KEPT] = {"kept", N_("Kept open")},
};

const char *ech_site_status_get_id(EchSiteStatus status) { return statuses[status].id; }

const char *ech_site_status_get_title(EchSiteStatus status) { return _(statuses[status].title); }
