#include "app/week/workforce-fields.h"

#include "app/widgets/fields.h"
#include "base/errors.h"
#include "io/table/workforce/times.h"
#include "model/shifts.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_JOBS 1e6
#define MAX_COST 1e12
#define FIRST_COST_A_DAY 200
#define LATE_SHARE 0.3
#define NIGHT_SHARE 0.2

const char *ech_staff_field_get_title(EchStaffField field) {
  static const char *const titles[ECH_N_STAFF_FIELDS] = {
      [ECH_STAFF_NAME] = N_("Grade"),        [ECH_STAFF_GRADE] = N_("Grade"),
      [ECH_STAFF_PATTERN] = N_("Pattern"),   [ECH_STAFF_DAYS] = N_("Days a week"),
      [ECH_STAFF_HOURS] = N_("Hours a day"), [ECH_STAFF_COST] = N_("Cost a week"),
      [ECH_STAFF_SHIFT] = N_("Shift"),       [ECH_STAFF_LEAST_CREW] = N_("Least crew"),
      [ECH_STAFF_SHIFTS] = N_("Shifts"),     [ECH_STAFF_AVAILABLE] = N_("Available"),
      [ECH_STAFF_SHIFT_NAME] = N_("Shift"),  [ECH_STAFF_IS_NIGHT] = N_("Night"),
      [ECH_STAFF_EARLIER] = N_("Order"),
  };
  return titles[field] != NULL ? _(titles[field]) : ech_day_short_name(field - ECH_STAFF_MONDAY);
}

static char *show_number(double value) { return g_strdup_printf("%.12g", value); }

static char *show_jobs(const EchWorkforce *workforce, EchStaffField field, guint row) {
  guint n_periods = ech_workforce_count_periods(workforce), grade = row / n_periods + 1,
        shift = row % n_periods;
  switch (field) {
  case ECH_STAFF_NAME:
    return g_strdup(ech_workforce_get_grade(workforce, grade)->name);
  case ECH_STAFF_SHIFT:
    return g_strdup(ech_workforce_get_shift_name(workforce, shift));
  case ECH_STAFF_LEAST_CREW:
    return show_number(ech_workforce_get_least_crew(workforce, grade, shift));
  default:
    return show_number(ech_workforce_get_jobs(workforce, grade, shift, field - ECH_STAFF_MONDAY));
  }
}

char *ech_staff_field_dup_text(const EchWorkforce *workforce, EchStaffField field, guint row) {
  if (field < ECH_STAFF_GRADE)
    return show_jobs(workforce, field, row);
  if (field == ECH_STAFF_SHIFT_NAME)
    return g_strdup(ech_workforce_get_shift_name(workforce, row));
  if (field == ECH_STAFF_IS_NIGHT)
    return show_number(ech_workforce_is_night(workforce, row));
  if (field == ECH_STAFF_SHIFTS)
    return ech_contract_dup_shifts(workforce, row);
  int available = ech_workforce_get_available(workforce, row);
  if (field == ECH_STAFF_AVAILABLE)
    return available < 0 ? g_strdup("") : show_number(available);
  const EchContract *contract = ech_workforce_get_contract(workforce, row);
  const double numbers[ECH_N_STAFF_FIELDS] = {
      [ECH_STAFF_GRADE] = contract->grade,
      [ECH_STAFF_DAYS] = contract->days,
      [ECH_STAFF_HOURS] = contract->hours,
      [ECH_STAFF_COST] = contract->cost,
  };
  return field == ECH_STAFF_PATTERN ? g_strdup(contract->pattern) : show_number(numbers[field]);
}

static gboolean read_number(const char *text, double min, double max, gboolean whole,
                            double *value) {
  const char *rest;
  return ech_parse_typed_number(text, value, &rest) && *rest == '\0' && *value >= min &&
         *value <= max && (!whole || *value == floor(*value));
}

static gboolean set_in_grade(EchWorkforce *workforce, EchStaffField field, guint row,
                             const char *text, EchJobsMode mode, GError **error) {
  guint n_periods = ech_workforce_count_periods(workforce), grade = row / n_periods + 1,
        shift = row % n_periods;
  if (field == ECH_STAFF_NAME) {
    EchGrade renamed = *ech_workforce_get_grade(workforce, grade);
    renamed.name = text;
    ech_workforce_set_grade(workforce, grade, &renamed);
    return TRUE;
  }
  gboolean whole = mode == ECH_JOBS_WHOLE || field == ECH_STAFF_LEAST_CREW;
  double jobs;
  if (!read_number(*text != '\0' ? text : "0", 0, MAX_JOBS, whole, &jobs))
    return ech_fail(error, ECH_ERROR_INPUT, "%s",
                    whole ? _("Jobs must be a whole number from 0 to a million.")
                          : _("Jobs must be a number from 0 to a million."));
  if (field == ECH_STAFF_LEAST_CREW)
    ech_workforce_set_least_crew(workforce, grade, shift, (guint)jobs);
  else
    ech_workforce_set_jobs(workforce, grade, shift, field - ECH_STAFF_MONDAY, jobs);
  return TRUE;
}

static gboolean set_in_shift(EchWorkforce *workforce, EchStaffField field, guint shift,
                             const char *text, GError **error) {
  if (field == ECH_STAFF_IS_NIGHT) {
    ech_workforce_set_shift(workforce, shift, ech_workforce_get_shift_name(workforce, shift),
                            *text == '1');
    return TRUE;
  }
  int twin = ech_workforce_find_shift(workforce, text);
  if (*text == '\0' || strchr(text, '+') != NULL || (twin >= 0 && twin != (int)shift))
    return ech_fail(error, ECH_ERROR_INPUT,
                    _("A shift needs a name of its own, without a plus sign."));
  ech_workforce_set_shift(workforce, shift, text, ech_workforce_is_night(workforce, shift));
  return TRUE;
}

static gboolean set_shifts(EchWorkforce *workforce, guint row, const char *text, GError **error) {
  g_auto(GStrv) names = g_strsplit_set(text, strchr(text, '+') != NULL ? "+" : ",;", -1);
  guint shifts = 0;
  for (GStrv name = names; *name != NULL; name++) {
    guint matched = ech_workforce_match_shifts(workforce, g_strstrip(*name));
    if (matched == 0)
      return ech_fail(error, ECH_ERROR_INPUT,
                      _("There is no shift “%s”. Join shifts with a plus sign, or leave the cell "
                        "empty for all."),
                      *name);
    shifts |= matched;
  }
  ech_workforce_set_contract_shifts(workforce, row, shifts);
  return TRUE;
}

static gboolean set_available(EchWorkforce *workforce, guint row, const char *text,
                              GError **error) {
  double most = -1;
  if (*text != '\0' && !read_number(text, 0, MAX_JOBS, TRUE, &most))
    return ech_fail(
        error, ECH_ERROR_INPUT,
        _("Give the most who can be hired as a whole number, or leave the cell empty for any."));
  ech_workforce_set_available(workforce, row, (int)most);
  return TRUE;
}

/* Plans name a contract by its grade and pattern, so no two may share both. */
static gboolean has_twin(const EchWorkforce *workforce, guint row, const EchContract *contract) {
  for (guint i = 0; i < ech_workforce_get_n_contracts(workforce); i++) {
    const EchContract *other = ech_workforce_get_contract(workforce, i);
    if (i != row && other->grade == contract->grade &&
        g_str_equal(other->pattern, contract->pattern))
      return TRUE;
  }
  return FALSE;
}

/* Returns what is wrong with the text, or NULL. */
static const char *fill_contract(EchContract *contract, EchStaffField field, const char *text) {
  double number = 0;
  switch (field) {
  case ECH_STAFF_GRADE:
    contract->grade = (guint)g_ascii_strtoull(text, NULL, 10);
    return NULL;
  case ECH_STAFF_PATTERN:
    contract->pattern = text;
    return *text != '\0' ? NULL : _("A pattern needs a name, such as 5x8.");
  case ECH_STAFF_DAYS:
    if (!read_number(text, 1, ECH_DAYS, TRUE, &number))
      return _("The days must be a whole number from 1 to 7.");
    contract->days = (guint)number;
    return NULL;
  case ECH_STAFF_HOURS:
    return read_number(text, 0, 24, FALSE, &contract->hours) ? NULL
                                                             : _("The hours must be from 0 to 24.");
  default:
    return read_number(text, 0, MAX_COST, FALSE, &contract->cost)
               ? NULL
               : _("The cost must be a plain number, zero or more.");
  }
}

gboolean ech_staff_field_set_text(EchWorkforce *workforce, EchStaffField field, guint row,
                                  const char *text, EchJobsMode mode, GError **error) {
  g_autofree char *trimmed = g_strstrip(g_strdup(text));
  if (field < ECH_STAFF_GRADE)
    return set_in_grade(workforce, field, row, trimmed, mode, error);
  if (field >= ECH_STAFF_SHIFT_NAME)
    return set_in_shift(workforce, field, row, trimmed, error);
  if (field >= ECH_STAFF_SHIFTS)
    return (field == ECH_STAFF_SHIFTS ? set_shifts : set_available)(workforce, row, trimmed, error);
  EchContract contract = *ech_workforce_get_contract(workforce, row);
  const char *fault = fill_contract(&contract, field, trimmed);
  if (fault != NULL)
    return ech_fail(error, ECH_ERROR_INPUT, "%s", fault);
  if (field <= ECH_STAFF_PATTERN && has_twin(workforce, row, &contract))
    return ech_fail(error, ECH_ERROR_INPUT, _("That grade already has a pattern named “%s”."),
                    contract.pattern);
  ech_workforce_set_contract(workforce, row, &contract);
  return TRUE;
}

/* The first usual pattern that the grade lacks, at the last contract's cost a day. */
static void add_contract_for(EchWorkforce *workforce, guint grade) {
  static const EchContract usual[] = {{0, "5x8", 5, 8}, {0, "4x10", 4, 10}, {0, "3x12", 3, 12}};
  guint count = ech_workforce_get_n_contracts(workforce);
  const EchContract *last = count > 0 ? ech_workforce_get_contract(workforce, count - 1) : NULL;
  double cost_a_day = last != NULL ? last->cost / MAX(last->days, 1) : FIRST_COST_A_DAY;
  for (guint i = 0; ech_workforce_get_n_contracts(workforce) == count; i++) {
    g_autofree char *numbered = g_strdup_printf(_("Pattern %u"), i + 1);
    EchContract contract = i < G_N_ELEMENTS(usual) ? usual[i] : (EchContract){0, numbered, 5, 8};
    contract.grade = grade;
    contract.cost = round(100 * cost_a_day * contract.days) / 100;
    if (!has_twin(workforce, count, &contract))
      ech_workforce_set_contract(workforce, count, &contract);
  }
}

void ech_workforce_add_blank_grade(EchWorkforce *workforce) {
  guint grade = ech_workforce_get_n_grades(workforce) + 1;
  ech_workforce_set_grade(workforce, grade, &(EchGrade){""});
  add_contract_for(workforce, grade);
}

void ech_workforce_add_blank_contract(EchWorkforce *workforce) {
  guint count = ech_workforce_get_n_contracts(workforce);
  add_contract_for(workforce,
                   count > 0 ? ech_workforce_get_contract(workforce, count - 1)->grade : 1);
}

void ech_workforce_add_blank_shift(EchWorkforce *workforce) {
  guint count = ech_workforce_get_n_shifts(workforce);
  if (count == 0) {
    ech_workforce_set_shift(workforce, 0, C_("shift", "Day"), FALSE);
    ech_workforce_set_shift(workforce, 1, C_("shift", "Night"), TRUE);
    return;
  }
  for (guint number = count + 1; ech_workforce_get_n_shifts(workforce) == count; number++) {
    g_autofree char *name = g_strdup_printf(_("Shift %u"), number);
    if (ech_workforce_find_shift(workforce, name) < 0)
      ech_workforce_set_shift(workforce, count, name, FALSE);
  }
  /* The night stays last. */
  for (; count > 0 && ech_workforce_is_night(workforce, count - 1); count--)
    ech_workforce_swap_shifts(workforce, count - 1, count);
}

void ech_workforce_split_into_three_shifts(EchWorkforce *workforce, EchJobsMode mode) {
  g_autoptr(EchWorkforce) whole = ech_workforce_copy(workforce);
  ech_workforce_set_shift(workforce, 0, C_("shift", "Early"), FALSE);
  ech_workforce_set_shift(workforce, 1, C_("shift", "Late"), FALSE);
  ech_workforce_set_shift(workforce, 2, C_("shift", "Night"), TRUE);
  double steps_in_one = mode == ECH_JOBS_WHOLE ? 1 : 100;
  for (guint grade = 1; grade <= ech_workforce_get_n_grades(whole); grade++)
    for (guint day = 0; day < ECH_DAYS; day++) {
      double jobs = ech_workforce_get_jobs(whole, grade, 0, day) * steps_in_one;
      double night = round(NIGHT_SHARE * jobs), late = round(LATE_SHARE * jobs);
      const double parts[] = {jobs - late - night, late, night};
      for (guint shift = 0; shift < G_N_ELEMENTS(parts); shift++)
        ech_workforce_set_jobs(workforce, grade, shift, day, parts[shift] / steps_in_one);
    }
}
