#include "io/table/workforce/grades.h"

#include "model/shifts.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define MAX_COUNT 1e9

guint ech_workforce_find_grade(const EchWorkforce *workforce, const char *name) {
  g_autofree char *wanted = ech_fold_text(name);
  for (guint grade = 1; *wanted && grade <= ech_workforce_get_n_grades(workforce); grade++) {
    g_autofree char *known = ech_fold_text(ech_workforce_get_grade(workforce, grade)->name);
    if (g_str_equal(known, wanted))
      return grade;
  }
  return 0;
}

/* "2", "2.", "Grade 2" and "G2" are numbers, while "Band 7" is a name. */
static gboolean parse_grade_number(const char *cell, double *number) {
  const char *digits = strpbrk(cell, "0123456789");
  if (digits &&
      (digits == cell + 1 ? g_ascii_toupper(*cell) == 'G'
                          : ech_match_terms(cell).of[ECH_TERM_GRADE] == ECH_MATCH_NUMBERED))
    cell = digits;
  return ech_parse_number(cell, '.', number);
}

static gboolean has_numbered_grades(const EchReading *reading, int column) {
  if (column < 0 || column != reading->columns[ECH_FIELD_GRADE])
    return FALSE;
  const EchColumnStats *stats = &reading->profile->columns[column];
  return stats->numbers > 0 && 2 * stats->numbers >= stats->filled;
}

/* What a numbered grade is called once its number no longer is its rank: "Band 6". */
static char *name_number(const EchReading *reading, const char *number) {
  gboolean is_headed = ech_reading_get_match(reading, ECH_FIELD_GRADE, ECH_TERM_GRADE) > 0;
  return g_strdup_printf(
      "%s %s", is_headed ? ech_reading_get_header(reading, ECH_FIELD_GRADE) : _("Level"), number);
}

gboolean ech_reading_get_grade(EchReading *reading, const EchRow *row, int column, const char *text,
                               gboolean must_be_known, guint *grade, const char **name) {
  const EchWorkforce *workforce = reading->import->workforce;
  g_autofree char *quoted = ech_quote_cell(text);
  g_autofree char *in_full = name_number(reading, text);
  double number = ech_workforce_find_grade(workforce, text);
  if (!number)
    number = ech_workforce_find_grade(workforce, in_full);
  if (!number && !parse_grade_number(text, &number) && *text &&
      !has_numbered_grades(reading, column)) {
    if (must_be_known)
      return ech_reading_reject(reading, row, column, _("The jobs table has no grade “%s”."),
                                quoted);
    number = ech_workforce_get_n_grades(workforce) + 1;
    *name = text;
  }
  if (!(number >= 1 && number <= ECH_MAX_TABLE_GRADES) || number != floor(number))
    return ech_reading_reject(reading, row, column, _("“%s” is not a grade from 1 to %d."), quoted,
                              ECH_MAX_TABLE_GRADES);
  *grade = (guint)number;
  return TRUE;
}

gboolean ech_reading_skip_annotation(EchReading *reading, const EchRow *row) {
  const char *explanation = ech_reading_explain_row(reading, row);
  if (explanation)
    ech_reading_skip(reading, row, explanation);
  return explanation != NULL;
}

gboolean ech_reading_get_count(EchReading *reading, const EchRow *row, EchField field,
                               double *count) {
  if (!ech_reading_get_amount(reading, row, field, count))
    return FALSE;
  gboolean is_rate =
      reading->options->rates && field >= ECH_FIELD_MONDAY && field < ECH_FIELD_PATTERN;
  if ((is_rate || *count == floor(*count)) && *count <= MAX_COUNT)
    return TRUE;
  g_autofree char *quoted = ech_quote_cell(ech_reading_get_cell(reading, row, field));
  return ech_reading_reject(
      reading, row, reading->columns[field],
      *count > MAX_COUNT ? _("%s is too large.") : _("%s is not a whole number."), quoted);
}

void ech_workforce_copy_shifts(EchWorkforce *workforce, const EchWorkforce *from) {
  for (guint shift = 0; shift < ech_workforce_get_n_shifts(from); shift++)
    ech_workforce_set_shift(workforce, shift, ech_workforce_get_shift_name(from, shift),
                            ech_workforce_is_night(from, shift));
}

void ech_workforce_copy_grade(EchWorkforce *workforce, guint grade, const EchWorkforce *from,
                              guint source, const char *name) {
  ech_workforce_set_grade(workforce, grade, &(EchGrade){name});
  for (guint shift = 0; shift < ech_workforce_count_periods(from); shift++) {
    for (guint day = 0; day < ECH_DAYS; day++)
      ech_workforce_set_jobs(workforce, grade, shift, day,
                             ech_workforce_get_jobs(from, source, shift, day));
    ech_workforce_set_least_crew(workforce, grade, shift,
                                 ech_workforce_get_least_crew(from, source, shift));
  }
}

/* The least cost of an hour; NAN without a contract. */
static double find_pay(const EchWorkforce *workforce, guint grade) {
  double least = NAN;
  for (guint i = 0; i < ech_workforce_get_n_contracts(workforce); i++) {
    const EchContract *contract = ech_workforce_get_contract(workforce, i);
    if (contract->grade == grade)
      least = fmin(least, contract->cost / (contract->days * fmax(contract->hours, 1)));
  }
  return least;
}

static gboolean is_unused(const EchWorkforce *workforce, guint grade) {
  for (guint day = 0; day < ECH_DAYS; day++)
    if (ech_workforce_get_grade(workforce, grade)->jobs[day] > 0)
      return FALSE;
  return isnan(find_pay(workforce, grade)) && !*ech_workforce_get_grade(workforce, grade)->name;
}

static void turn_over(EchReading *reading) {
  g_autoptr(EchWorkforce) old = reading->import->workforce;
  EchWorkforce *workforce = reading->import->workforce = ech_workforce_new();
  g_autofree guint *ranks = g_new0(guint, ech_workforce_get_n_grades(old) + 1);
  ech_workforce_copy_shifts(workforce, old);
  for (guint grade = ech_workforce_get_n_grades(old); grade >= 1; grade--) {
    if (is_unused(old, grade))
      continue;
    g_autofree char *number = g_strdup_printf("%u", grade);
    g_autofree char *made_name = name_number(reading, number);
    const char *name = ech_workforce_get_grade(old, grade)->name;
    ranks[grade] = ech_workforce_get_n_grades(workforce) + 1;
    ech_workforce_copy_grade(workforce, ranks[grade], old, grade, *name ? name : made_name);
  }
  for (guint i = 0; i < ech_workforce_get_n_contracts(old); i++) {
    EchContract contract = *ech_workforce_get_contract(old, i);
    contract.grade = ranks[contract.grade];
    ech_workforce_set_contract(workforce, i, &contract);
    ech_workforce_set_contract_shifts(workforce, i, ech_workforce_get_contract_shifts(old, i));
    ech_workforce_set_available(workforce, i, ech_workforce_get_available(old, i));
  }
}

/* Grades 1, 2, 3 under the header "grade" are the documented form, and stay. */
static gboolean is_documented_form(const EchReading *reading) {
  const EchWorkforce *workforce = reading->import->workforce;
  for (guint grade = 1; grade <= ech_workforce_get_n_grades(workforce); grade++)
    if (*ech_workforce_get_grade(workforce, grade)->name || is_unused(workforce, grade))
      return FALSE;
  return ech_reading_get_match(reading, ECH_FIELD_GRADE, ECH_TERM_GRADE) != ECH_MATCH_LOOSE;
}

void ech_reading_check_ranks(EchReading *reading) {
  const EchWorkforce *workforce = reading->import->workforce;
  guint above = 0, n_steps = 0, n_rises = 0, underpaid = 0, overpaid = 0;
  for (guint grade = 1; grade <= ech_workforce_get_n_grades(workforce); grade++) {
    if (isnan(find_pay(workforce, grade)))
      continue;
    n_steps += above > 0;
    if (above > 0 && find_pay(workforce, grade) > find_pay(workforce, above) && n_rises++ == 0) {
      underpaid = above;
      overpaid = grade;
    }
    above = grade;
  }
  if (n_rises == 0)
    return;
  if (n_rises == n_steps && !is_documented_form(reading)) {
    turn_over(reading);
    ech_reading_note(
        reading,
        _("The grade that ranked first was the cheapest, so the order was reversed: “%s” is the "
          "most qualified. To keep the order, number the grades from 1 under the header “grade”."),
        ech_workforce_get_grade(reading->import->workforce, 1)->name);
    return;
  }
  g_autofree char *first = ech_workforce_dup_grade_label(workforce, underpaid);
  g_autofree char *second = ech_workforce_dup_grade_label(workforce, overpaid);
  ech_reading_note(reading,
                   _("“%s” ranks above “%s” and may do its jobs, yet is cheaper by the hour. Check "
                     "that the order is not upside down."),
                   first, second);
}

gboolean ech_reading_read_workforce(EchReading *reading, GError **error) {
  reading->import->workforce = ech_workforce_new();
  return reading->import->kind == ECH_TABLE_JOBS ? ech_reading_read_jobs(reading, error)
                                                 : ech_reading_read_staff(reading, error);
}
