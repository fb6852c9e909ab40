/* Turns rows into jobs or contracts. */
#include "io/table/reading.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define MAX_GRADES 100
#define MAX_CONTRACTS 2000
#define MAX_JOBS 1e9

#define WEEK_WORDS "week|woche|wöchent|seman|semain|hebdo|settiman|nedel|tjed|недељ|недел"

/* What a cost is for, when its header does not say a week. */
typedef struct {
  const char *header_pattern, *note;
  double a_week; /* how many there are; 0 for as many as are worked */
} PayPeriod;

/* "Cost (40 hours)" and "Pay, year 2030" name no period. */
#define PER(words) "(per|pro|je|par|por|po|по|за|/)[ _]?(" words ")\\b"

static const PayPeriod pay_periods[] = {
    {"hourly|stunden(lohn|satz)|horaire|satnica|сатница|" PER(
         "hour|hr?|stunde|hora|heure|ora|satu|сату|час"),
     N_("“%s” is for an hour, so it was multiplied by the hours of the week.")},
    {"monthly|monats|monatl|mensu|mensi|mensal|mese[cč]n|месе[цч]н|" PER(
         "month|monat|mes|mois|mese|месяц"),
     N_("“%s” is for a month, so it was taken 12 times over 52 weeks."), 12.0 / 52},
    {"ann?u[ae]l|yearly|jahres|jährl|godi[sš]nj|годишњ|" PER("year|annum|jahr|año|an|год"),
     N_("“%s” is for a year, so it was spread over 52 weeks."), 1.0 / 52},
};

typedef struct {
  guint grade_lines[MAX_GRADES + 1];
  guint first_gap;   /* the line of the first empty day */
  gboolean has_jobs; /* so that staff can only be of grades that are known */
  gboolean ranked_by_order, had_weekly_hours;
  const PayPeriod *pay_period; /* NULL for a week */
} Pass;

static guint find_grade_name(const EchWorkforce *workforce, const char *name) {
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

static gboolean has_numbered_grades(const EchReading *reading) {
  const EchColumnStats *stats = &reading->profile->columns[reading->columns[ECH_FIELD_GRADE]];
  return stats->numbers > 0 && 2 * stats->numbers >= stats->filled;
}

/* A new name is the grade after the last, and comes back in `name`. */
static gboolean read_grade(EchReading *reading, Pass *pass, const EchRow *row, guint *grade,
                           const char **name) {
  const EchWorkforce *workforce = reading->import->workforce;
  const char *cell = ech_reading_get_cell(reading, row, ECH_FIELD_GRADE);
  int column = reading->columns[ECH_FIELD_GRADE];
  g_autofree char *quoted = ech_quote_cell(cell);
  double number = find_grade_name(workforce, cell);
  if (!number && !parse_grade_number(cell, &number) && *cell && !has_numbered_grades(reading)) {
    if (pass->has_jobs)
      return ech_reading_reject(reading, row, column, _("The jobs table has no grade “%s”."),
                                quoted);
    number = ech_workforce_get_n_grades(workforce) + 1;
    *name = cell;
  }
  if (!(number >= 1 && number <= MAX_GRADES) || number != floor(number))
    return ech_reading_reject(reading, row, column, _("“%s” is not a grade from 1 to %d."), quoted,
                              MAX_GRADES);
  *grade = (guint)number;
  return TRUE;
}

/* A total has numbers in every column, so nothing else would give it away. */
static gboolean skip_annotation(EchReading *reading, const EchRow *row) {
  const char *explanation = ech_reading_explain_row(reading, row);
  if (explanation)
    ech_reading_skip(reading, row, explanation);
  return explanation != NULL;
}

static gboolean read_count(EchReading *reading, const EchRow *row, EchField field, double *count) {
  if (!ech_reading_get_amount(reading, row, field, count))
    return FALSE;
  gboolean is_rate = reading->options->rates && field != ECH_FIELD_DAYS;
  if ((is_rate || *count == floor(*count)) && *count <= MAX_JOBS)
    return TRUE;
  g_autofree char *quoted = ech_quote_cell(ech_reading_get_cell(reading, row, field));
  return ech_reading_reject(
      reading, row, reading->columns[field],
      *count > MAX_JOBS ? _("%s is too large.") : _("%s is not a whole number."), quoted);
}

static void read_jobs(EchReading *reading, const EchRow *row, gpointer data) {
  Pass *pass = data;
  EchGrade values = {""};
  guint grade = 0;
  if (skip_annotation(reading, row) || !read_grade(reading, pass, row, &grade, &values.name))
    return;
  if (pass->grade_lines[grade]) {
    ech_reading_reject(reading, row, reading->columns[ECH_FIELD_GRADE],
                       _("The grade is repeated from line %u."), pass->grade_lines[grade]);
    return;
  }
  for (int day = 0; day < ECH_DAYS; day++) {
    EchField field = ECH_FIELD_MONDAY + day;
    if (!ech_is_missing_value(ech_reading_get_cell(reading, row, field))) {
      if (!read_count(reading, row, field, &values.jobs[day]))
        return;
    } else if (reading->columns[field] >= 0 && !pass->first_gap) {
      pass->first_gap = row->line;
    }
  }
  pass->grade_lines[grade] = row->line;
  pass->ranked_by_order |= *values.name != '\0';
  ech_workforce_set_grade(reading->import->workforce, grade, &values);
}

/* A pattern such as "4x10" gives the days and hours where they have no column. */
static gboolean read_week(EchReading *reading, const EchRow *row, EchContract *contract) {
  g_autoptr(GRegex) regex =
      g_regex_new("(\\d+)\\s*[x×*х]\\s*(\\d+([.,]\\d+)?)", G_REGEX_CASELESS, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  double days = 0;
  if (g_regex_match(regex, contract->pattern, 0, &match)) {
    g_auto(GStrv) parts = g_match_info_fetch_all(match);
    days = g_ascii_strtod(parts[1], NULL);
    contract->hours = MIN(g_ascii_strtod(g_strdelimit(parts[2], ",", '.'), NULL), 24);
  }
  gboolean has_days = reading->columns[ECH_FIELD_DAYS] >= 0;
  if (has_days && !read_count(reading, row, ECH_FIELD_DAYS, &days))
    return FALSE;
  if (!has_days && days == 0)
    return ech_reading_reject(
        reading, row, reading->columns[ECH_FIELD_PATTERN],
        _("The column “days” is missing, and the pattern does not give them."));
  if (days < 1 || days > ECH_DAYS)
    return ech_reading_reject(reading, row,
                              reading->columns[has_days ? ECH_FIELD_DAYS : ECH_FIELD_PATTERN],
                              _("A week has 1 to 7 working days, not %g."), days);
  contract->days = (guint)days;
  return ech_is_missing_value(ech_reading_get_cell(reading, row, ECH_FIELD_HOURS)) ||
         ech_reading_get_amount(reading, row, ECH_FIELD_HOURS, &contract->hours);
}

static const PayPeriod *find_pay_period(const EchReading *reading) {
  const char *header = ech_reading_get_header(reading, ECH_FIELD_COST);
  for (gsize i = 0; i < G_N_ELEMENTS(pay_periods) && !ech_text_matches(header, WEEK_WORDS); i++)
    if (ech_text_matches(header, pay_periods[i].header_pattern))
      return &pay_periods[i];
  return NULL;
}

/* To hours a day and cost a week. */
static void convert_units(Pass *pass, EchContract *contract) {
  if (contract->hours > 24) {
    contract->hours /= contract->days;
    pass->had_weekly_hours = TRUE;
  }
  if (pass->pay_period) {
    double count =
        pass->pay_period->a_week > 0 ? pass->pay_period->a_week : contract->days * contract->hours;
    contract->cost = MIN(round(contract->cost * count * 100) / 100, ECH_MAX_AMOUNT);
  }
}

static gboolean has_contract(const EchWorkforce *workforce, const EchContract *contract) {
  for (guint i = 0; i < ech_workforce_get_n_contracts(workforce); i++) {
    const EchContract *other = ech_workforce_get_contract(workforce, i);
    if (other->grade == contract->grade && g_str_equal(other->pattern, contract->pattern))
      return TRUE;
  }
  return FALSE;
}

static void read_contract(EchReading *reading, const EchRow *row, gpointer data) {
  Pass *pass = data;
  EchWorkforce *workforce = reading->import->workforce;
  EchContract contract = {.pattern = ech_reading_get_cell(reading, row, ECH_FIELD_PATTERN),
                          .hours = 8};
  EchGrade added = {""};
  if (skip_annotation(reading, row) ||
      !read_grade(reading, pass, row, &contract.grade, &added.name) ||
      !read_week(reading, row, &contract) ||
      !ech_reading_get_amount(reading, row, ECH_FIELD_COST, &contract.cost))
    return;
  convert_units(pass, &contract);
  char hours[G_ASCII_DTOSTR_BUF_SIZE];
  g_autofree char *made_pattern = g_strdup_printf(
      "%ux%s", contract.days, g_ascii_formatd(hours, sizeof hours, "%g", contract.hours));
  if (!*contract.pattern)
    contract.pattern = made_pattern;

  guint count = ech_workforce_get_n_contracts(workforce);
  if (count == MAX_CONTRACTS || has_contract(workforce, &contract)) {
    ech_reading_reject(reading, row, reading->columns[ECH_FIELD_PATTERN],
                       count == MAX_CONTRACTS ? _("The table has too many contracts.")
                                              : _("The pattern is repeated for this grade."));
    return;
  }
  pass->ranked_by_order |= *added.name != '\0';
  if (contract.grade > ech_workforce_get_n_grades(workforce))
    ech_workforce_set_grade(workforce, contract.grade, &added);
  ech_workforce_set_contract(workforce, count, &contract);
}

/* The new jobs set the order of the grades, so the contracts follow their grades' names. */
static void carry_contracts(EchWorkforce *workforce, const EchWorkforce *old) {
  for (guint i = 0; i < ech_workforce_get_n_contracts(old); i++) {
    EchContract contract = *ech_workforce_get_contract(old, i);
    EchGrade empty = {ech_workforce_get_grade(old, contract.grade)->name};
    guint n_grades = ech_workforce_get_n_grades(workforce);
    guint named = find_grade_name(workforce, empty.name);
    gboolean both_named =
        *empty.name && n_grades > 0 && *ech_workforce_get_grade(workforce, 1)->name;
    if (named || both_named)
      contract.grade = named ? named : n_grades + 1;
    if (contract.grade > n_grades)
      ech_workforce_set_grade(workforce, contract.grade, &empty);
    ech_workforce_set_contract(workforce, ech_workforce_get_n_contracts(workforce), &contract);
  }
}

/* Returns whether there is any job. */
static gboolean carry_jobs(EchWorkforce *workforce, const EchWorkforce *old) {
  double total = 0;
  for (guint grade = 1; grade <= ech_workforce_get_n_grades(old); grade++)
    for (int day = 0; day < ECH_DAYS; day++)
      total += ech_workforce_get_grade(old, grade)->jobs[day];
  for (guint grade = 1; total > 0 && grade <= ech_workforce_get_n_grades(old); grade++)
    ech_workforce_set_grade(workforce, grade, ech_workforce_get_grade(old, grade));
  return total > 0;
}

gboolean ech_reading_read_workforce(EchReading *reading, GError **error) {
  const EchWorkforce *old = reading->options->workforce;
  EchWorkforce *workforce = reading->import->workforce = ech_workforce_new();
  gboolean is_jobs = reading->import->kind == ECH_TABLE_JOBS;
  Pass pass = {.has_jobs = old && !is_jobs && carry_jobs(workforce, old),
               .pay_period = is_jobs ? NULL : find_pay_period(reading)};
  if (!ech_reading_visit_rows(reading, is_jobs ? read_jobs : read_contract, &pass, error))
    return FALSE;
  if (old && is_jobs && ech_workforce_get_n_grades(workforce) > 0)
    carry_contracts(workforce, old);
  if (pass.first_gap)
    ech_reading_note(reading, _("An empty day counts as no jobs (from line %u)."), pass.first_gap);
  if (pass.had_weekly_hours)
    ech_reading_note(reading, _("Hours above 24 were taken for those of a week."));
  if (pass.pay_period)
    ech_reading_note(reading, _(pass.pay_period->note),
                     ech_reading_get_header(reading, ECH_FIELD_COST));
  if (pass.ranked_by_order)
    ech_reading_note(reading, _("The grades were ranked as listed, the most qualified first."));
  return TRUE;
}
