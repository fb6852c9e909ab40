/* Turns rows into contracts. */
#include "io/table/workforce/grades.h"
#include "io/table/workforce/times.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define MAX_CONTRACTS 2000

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
  gboolean has_jobs; /* so that staff can only be of grades and shifts that are known */
  gboolean ranked_by_order, had_weekly_hours, had_idle_shifts;

  const PayPeriod *pay_period; /* NULL for a week */
} Pass;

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
  if (has_days && !ech_reading_get_count(reading, row, ECH_FIELD_DAYS, &days))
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

/* Before there are jobs, a name is a new shift. */
static guint match_shifts(EchWorkforce *workforce, const Pass *pass, const char *name) {
  guint n_shifts = ech_workforce_get_n_shifts(workforce);
  if (!pass->has_jobs && n_shifts < ECH_MAX_SHIFTS && ech_workforce_find_shift(workforce, name) < 0)
    ech_workforce_set_shift(workforce, n_shifts, name,
                            ech_shift_is_night(name, ech_shift_guess_start(name)));
  return ech_workforce_match_shifts(workforce, name);
}

/* A well-known shift that has no jobs is no fault, but a contract of such shifts alone is of no
 * use. */
static gboolean read_shifts(EchReading *reading, Pass *pass, const EchRow *row, const char *cell,
                            guint *shifts) {
  EchWorkforce *workforce = reading->import->workforce;
  int whole = ech_workforce_find_shift(workforce, cell);
  *shifts = whole >= 0 ? 1U << whole : 0;
  if (whole >= 0 || ech_is_missing_value(cell) ||
      ech_match_terms(cell).of[ECH_TERM_ANY] >= ECH_MATCH_WORD)
    return TRUE;
  if (pass->has_jobs && ech_workforce_get_n_shifts(workforce) == 0) {
    pass->had_idle_shifts = TRUE;
    return TRUE;
  }
  g_autofree char *quoted = ech_quote_cell(cell);
  g_auto(GStrv) names =
      g_regex_split_simple("\\s*(?:[+,;/&|]|\\s(?:and|or|und|et|y|e|i|и)\\s)\\s*", cell, 0, 0);
  for (GStrv name = names; *name; name++) {
    gboolean negated = ech_text_matches(*name, "^(no|not|except|ohne|keine?|sans|sin|bez|без) ");
    const char *word = negated ? strchr(*name, ' ') + 1 : *name;
    /* The other shifts are not known before the jobs are, but "Day" will stand for them. */
    if (negated && !pass->has_jobs && ech_shift_is_night(word, -1)) {
      negated = FALSE;
      word = "Day";
    }
    guint matched = *word ? match_shifts(workforce, pass, word) : 0;
    if (matched == 0 && *word && ech_shift_guess_start(word) < 0)
      return ech_reading_reject(reading, row, reading->columns[ECH_FIELD_SHIFTS],
                                _("“%s” names a shift that the jobs table does not have."), quoted);
    guint all = (1U << ech_workforce_get_n_shifts(workforce)) - 1;
    *shifts = negated ? (*shifts ? *shifts : all) & ~matched : *shifts | matched;
  }
  if (*shifts == 0)
    ech_reading_lose(reading, row, _("None of the contract’s shifts has any jobs."));
  return *shifts != 0;
}

static gboolean read_available(EchReading *reading, const EchRow *row, double *available) {
  const char *cell = ech_reading_get_cell(reading, row, ECH_FIELD_AVAILABLE);
  *available = -1;
  return ech_is_missing_value(cell) || ech_match_terms(cell).of[ECH_TERM_ANY] >= ECH_MATCH_WORD ||
         ech_reading_get_count(reading, row, ECH_FIELD_AVAILABLE, available);
}

/* Plans name a contract by its grade and pattern, so its shifts join a name that is taken. */
static char *name_pattern(const EchReading *reading, const EchContract *contract,
                          const char *shifts) {
  char hours[G_ASCII_DTOSTR_BUF_SIZE];
  g_autofree char *made = g_strdup_printf(
      "%ux%s", contract->days, g_ascii_formatd(hours, sizeof hours, "%g", contract->hours));
  EchContract named = {contract->grade, *contract->pattern ? contract->pattern : made};
  if (!has_contract(reading->import->workforce, &named) ||
      (!*shifts && reading->columns[ECH_FIELD_SHIFTS] < 0))
    return g_strdup(named.pattern);
  return g_strdup_printf("%s %s", named.pattern,
                         g_str_equal(shifts, named.pattern) ? made
                         : *shifts                          ? shifts
                                                            : _("any shift"));
}

/* Where the jobs have "Nurse" by shift, a "Night nurse" is a nurse who keeps to the nights. Returns
 * the grade's own name, and fills in the shift's or NULL. */
static char *split_grade(const EchReading *reading, const EchRow *row, char **shift) {
  const EchWorkforce *workforce = reading->import->workforce;
  const char *cell = ech_reading_get_cell(reading, row, ECH_FIELD_GRADE);
  if (ech_workforce_get_n_shifts(workforce) == 0 || ech_workforce_find_grade(workforce, cell))
    return g_strdup(cell);
  g_autofree char *grade = NULL;
  g_autofree char *found = ech_extract_shift(cell, &grade);
  if (!found || !ech_workforce_find_grade(workforce, grade) ||
      !ech_workforce_match_shifts(workforce, found))
    return g_strdup(cell);
  *shift = g_steal_pointer(&found);
  return g_steal_pointer(&grade);
}

static void read_contract(EchReading *reading, const EchRow *row, gpointer data) {
  Pass *pass = data;
  EchWorkforce *workforce = reading->import->workforce;
  EchContract contract = {.pattern = ech_reading_get_cell(reading, row, ECH_FIELD_PATTERN),
                          .hours = 8};
  EchGrade added = {""};
  guint shifts = 0;
  double available = -1;
  g_autofree char *own_shift = NULL;
  g_autofree char *grade = split_grade(reading, row, &own_shift);
  const char *shift_names =
      own_shift ? own_shift : ech_reading_get_cell(reading, row, ECH_FIELD_SHIFTS);
  if (ech_reading_skip_annotation(reading, row) ||
      !ech_reading_get_grade(reading, row, reading->columns[ECH_FIELD_GRADE], grade, pass->has_jobs,
                             &contract.grade, &added.name) ||
      !read_week(reading, row, &contract) ||
      !ech_reading_get_amount(reading, row, ECH_FIELD_COST, &contract.cost) ||
      !read_available(reading, row, &available) ||
      !read_shifts(reading, pass, row, shift_names, &shifts))
    return;
  convert_units(pass, &contract);
  g_autofree char *pattern = name_pattern(reading, &contract, shift_names);
  contract.pattern = pattern;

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
  ech_workforce_set_contract_shifts(workforce, count, shifts);
  ech_workforce_set_available(workforce, count, (int)available);
}

/* Returns whether there is any job. */
static gboolean carry_jobs(EchWorkforce *workforce, const EchWorkforce *old) {
  double total = 0;
  for (guint grade = 1; grade <= ech_workforce_get_n_grades(old); grade++)
    for (int day = 0; day < ECH_DAYS; day++)
      total += ech_workforce_get_grade(old, grade)->jobs[day] +
               ech_workforce_get_least_crew(old, grade, 0);
  if (total == 0)
    return FALSE;
  ech_workforce_copy_shifts(workforce, old);
  for (guint grade = 1; grade <= ech_workforce_get_n_grades(old); grade++)
    ech_workforce_copy_grade(workforce, grade, old, grade,
                             ech_workforce_get_grade(old, grade)->name);
  return TRUE;
}

gboolean ech_reading_read_staff(EchReading *reading, GError **error) {
  const EchWorkforce *old = reading->options->workforce;
  Pass pass = {.has_jobs = old && carry_jobs(reading->import->workforce, old),
               .pay_period = find_pay_period(reading)};
  if (!ech_reading_visit_rows(reading, read_contract, &pass, error))
    return FALSE;
  if (pass.had_weekly_hours)
    ech_reading_note(reading, _("Hours above 24 were taken for those of a week."));
  if (pass.had_idle_shifts)
    ech_reading_note(reading, _("The jobs have no shifts, so “%s” was not used."),
                     ech_reading_get_header(reading, ECH_FIELD_SHIFTS));
  if (pass.pay_period)
    ech_reading_note(reading, _(pass.pay_period->note),
                     ech_reading_get_header(reading, ECH_FIELD_COST));
  if (pass.ranked_by_order)
    ech_reading_note(reading, _("The grades were ranked as listed, the most qualified first."));
  ech_reading_check_ranks(reading);
  return TRUE;
}
