/* Draws the weekly grid. */
#include "render/draw/text.h"
#include "render/week/week-private.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define TEXT_SIZE 12
#define SMALL_TEXT_SIZE 11
#define TIGHT_LEADING (-2.5)
#define CORNER 5
#define CHEVRON_WIDTH 12
#define SWATCH 10
#define MIDDLE (ECH_WEEK_ROW_HEIGHT / 2.0)

typedef struct {
  const EchWeekGrid *grid;
  cairo_t *cr;
  double width;
  const EchPalette *palette;
  GHashTable *labels; /* layouts by job, as a screenful repeats a few of them many times */
} Painter;

static void fill_band(const Painter *painter, double top, double height, EchColour colour) {
  ech_set_colour(painter->cr, colour);
  cairo_rectangle(painter->cr, 0, top, painter->width, height);
  cairo_fill(painter->cr);
}

static double day_middle(const Painter *painter, guint day) {
  cairo_rectangle_t cell = ech_week_cell(painter->width, day);
  return cell.x + cell.width / 2;
}

static char *count_workers(guint count) {
  g_autofree char *number = ech_format_number(count, 0);
  return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%s worker", "%s workers", count), number);
}

/* NULL unless the text fits on so many lines, with no word broken. */
static PangoLayout *fit_text(const char *text, double size, double room, int max_lines) {
  g_autoptr(PangoLayout) layout = ech_text_layout_new(
      text, &(EchTextStyle){size, .align = ECH_ALIGN_CENTRE, .width = room, .wrap = TRUE});
  pango_layout_set_wrap(layout, PANGO_WRAP_WORD);
  pango_layout_set_spacing(layout, pango_units_from_double(TIGHT_LEADING));
  gboolean fits = pango_layout_get_line_count(layout) <= max_lines &&
                  ech_text_get_extents(layout).width <= room;
  return fits ? g_steal_pointer(&layout) : NULL;
}

/* Set smaller or on two lines if it must be; NULL when even that does not fit. */
static PangoLayout *fit_smaller(const char *text, double room) {
  static const struct {
    double size;
    int max_lines;
  } settings[] = {{SMALL_TEXT_SIZE, 1}, {10, 1}, {10, 2}, {9, 1}, {9, 2}};
  PangoLayout *layout = NULL;
  for (guint i = 0; i < G_N_ELEMENTS(settings) && layout == NULL; i++)
    layout = fit_text(text, settings[i].size, room, settings[i].max_lines);
  return layout;
}

PangoLayout *ech_week_job_label_new(const EchWorkforce *workforce, guint job, double room) {
  g_autofree char *name = ech_workforce_dup_grade_label(workforce, job);
  PangoLayout *layout = fit_smaller(name, room);
  if (layout != NULL)
    return layout;
  g_autofree char *number = g_strdup_printf("%u", job);
  gboolean named = ech_workforce_get_grade(workforce, job)->name[0] != '\0';
  return ech_text_layout_new(named && room > 3 * SMALL_TEXT_SIZE ? name : number,
                             &(EchTextStyle){SMALL_TEXT_SIZE, .width = room});
}

static void draw_chevron(cairo_t *cr, double x, double y, gboolean down, EchColour colour) {
  double rise = down ? 2 : -2;
  ech_set_colour(cr, colour);
  cairo_set_line_width(cr, 1.6);
  cairo_move_to(cr, x - 3.5, y - rise);
  cairo_line_to(cr, x, y + rise);
  cairo_line_to(cr, x + 3.5, y - rise);
  cairo_stroke(cr);
}

static void outline(cairo_t *cr, const cairo_rectangle_t *cell, double weight, EchColour colour) {
  ech_set_colour(cr, colour);
  cairo_set_line_width(cr, weight);
  ech_rounded_rectangle(cr, cell->x + weight / 2, cell->y + weight / 2, cell->width - weight,
                        cell->height - weight, CORNER - weight / 2);
  cairo_stroke(cr);
}

/* With shifts, the colour and the contract's row tell the grade, so only a job off one's own grade
 * spells it out. */
static PangoLayout *label_new(const EchWorkforce *workforce, EchWeekDuty duty, gboolean off_grade,
                              double room) {
  if (ech_workforce_get_n_shifts(workforce) == 0)
    return ech_week_job_label_new(workforce, duty.job, room);
  const char *shift = ech_workforce_get_shift_name(workforce, duty.shift);
  if (!off_grade) {
    PangoLayout *whole = fit_smaller(shift, room);
    return whole != NULL
               ? whole
               : ech_text_layout_new(shift, &(EchTextStyle){SMALL_TEXT_SIZE, .width = room});
  }
  g_autofree char *grade = ech_workforce_dup_grade_label(workforce, duty.job);
  g_autofree char *upper = g_strdelimit(g_strdup(shift), "\r\n", ' ');
  g_autofree char *both = g_strdup_printf("%s\n%s", upper, g_strdelimit(grade, "\r\n", ' '));
  PangoLayout *layout = ech_text_layout_new("", &(EchTextStyle){9, .width = room});
  pango_layout_set_single_paragraph_mode(layout, FALSE);
  pango_layout_set_text(layout, both, -1);

  pango_layout_set_spacing(layout, pango_units_from_double(TIGHT_LEADING));
  return layout;
}

/* The later the shift, the deeper its colour; a night is the deepest. */
static EchColour fill_of(const Painter *painter, EchWeekDuty duty, gboolean off_grade) {
  const EchWorkforce *workforce = painter->grid->workforce;
  EchColour colour = ech_palette_series(painter->palette, duty.job - 1);
  guint n_shifts = ech_workforce_get_n_shifts(workforce);
  if (ech_workforce_is_night(workforce, duty.shift))
    return ech_colour_mix(colour, painter->palette->ink, 0.45);
  double depth = off_grade ? 0.14 : 0.36;
  if (n_shifts > 1)
    depth = 0.14 + 0.6 * duty.shift / (n_shifts - (n_shifts > 2));
  return ech_colour_mix(painter->palette->paper, colour, fmin(depth, 0.6));
}

/* Work off one's own grade is marked by shape as well as colour: an outline and a chevron. */
static void draw_shift(const Painter *painter, const cairo_rectangle_t *cell, EchWeekDuty duty,
                       guint own_grade) {
  cairo_t *cr = painter->cr;
  const EchPalette *palette = painter->palette;
  gboolean off_grade = duty.job != own_grade;
  EchColour fill = fill_of(painter, duty, off_grade);
  EchColour ink = ech_workforce_is_night(painter->grid->workforce, duty.shift)
                      ? ech_colour_for_text_on(fill)
                      : palette->ink;
  ech_set_colour(cr, fill);
  ech_rounded_rectangle(cr, cell->x, cell->y, cell->width, cell->height, CORNER);
  cairo_fill(cr);

  double indent = off_grade ? CHEVRON_WIDTH : 0, middle = cell->y + cell->height / 2;
  if (off_grade) {
    gboolean below = duty.job > own_grade;
    outline(cr, cell, below ? 1 : 2,
            below ? ech_palette_series(palette, duty.job - 1) : palette->bad);
    draw_chevron(cr, cell->x + 9, middle, below, below ? ink : palette->bad);
  }

  gpointer key = GUINT_TO_POINTER(2 * (duty.job * ECH_MAX_SHIFTS + duty.shift) + off_grade);
  PangoLayout *label = g_hash_table_lookup(painter->labels, key);
  if (label == NULL) {
    label = label_new(painter->grid->workforce, duty, off_grade, cell->width - indent - 6);
    g_hash_table_insert(painter->labels, key, label);
  }
  int width, height;
  pango_layout_get_pixel_size(label, &width, &height);
  ech_text_show(cr, label, round(cell->x + (cell->width + indent - width) / 2),
                round(middle - height / 2.0), &(EchTextStyle){SMALL_TEXT_SIZE, ink});
}

/* A warning disc on the edge between two days. */
static void draw_short_rest(const Painter *painter, double x) {
  ech_set_colour(painter->cr, painter->palette->bad);
  cairo_new_path(painter->cr);
  cairo_arc(painter->cr, x, MIDDLE, 7.5, 0, 2 * G_PI);
  cairo_fill(painter->cr);
  ech_text_draw(painter->cr, "!", x, MIDDLE,
                &(EchTextStyle){TEXT_SIZE, ech_colour_for_text_on(painter->palette->bad), TRUE,
                                ECH_ALIGN_CENTRE});
}

static void draw_faults(const Painter *painter, EchWeekFaults faults) {
  guint eves = faults.short_rest >> 1 | (faults.short_rest & 1U) << (ECH_DAYS - 1);
  for (guint day = 0; day < ECH_DAYS; day++) {
    cairo_rectangle_t cell = ech_week_cell(painter->width, day);
    if ((faults.wrong_shift | faults.short_rest | eves) >> day & 1)
      outline(painter->cr, &cell, 2, painter->palette->bad);
    if (faults.short_rest >> day & 1)
      draw_short_rest(painter, cell.x - 1.5);
    if (day == ECH_DAYS - 1 && faults.short_rest & 1)
      draw_short_rest(painter, cell.x + cell.width + 1.5);
  }
}

static GHashTable *labels_new(void) {
  return g_hash_table_new_full(NULL, NULL, NULL, g_object_unref);
}

void ech_week_grid_draw_shift(const EchWeekGrid *grid, cairo_t *cr, const cairo_rectangle_t *cell,
                              EchWeekDuty duty, const EchPalette *palette) {
  g_autoptr(GHashTable) labels = labels_new();
  draw_shift(&(Painter){grid, cr, 0, palette, labels}, cell, duty, duty.job);
}

static void draw_swatch(const Painter *painter, double middle, guint grade) {
  ech_set_colour(painter->cr, ech_palette_series(painter->palette, grade - 1));
  ech_rounded_rectangle(painter->cr, ECH_WEEK_MARGIN, middle - SWATCH / 2.0, SWATCH, SWATCH, 3);
  cairo_fill(painter->cr);
}

static void draw_contract_row(const Painter *painter, guint index) {
  const EchWeekGrid *grid = painter->grid;
  const EchContract *contract = ech_workforce_get_contract(grid->workforce, index);
  guint heads = grid->score->head_counts[index];
  fill_band(painter, 2, ECH_WEEK_ROW_HEIGHT - 3, painter->palette->panel);
  draw_swatch(painter, MIDDLE, contract->grade);

  g_autofree char *workers = count_workers(heads);
  g_autofree char *each = ech_format_amount(contract->cost);
  g_autofree char *all = ech_format_amount(heads * contract->cost);
  g_autofree char *premiums = ech_format_amount(grid->by_shift->premiums[index]);
  g_autofree char *sum =
      grid->by_shift->premiums[index] > 0
          /* Translators: some workers, the cost of each and of all, and their premiums. */
          ? g_strdup_printf(_("%s × %s = %s, and %s in premiums"), workers, each, all, premiums)
          : g_strdup_printf("%s × %s = %s", workers, each, all);
  double right = painter->width - ECH_WEEK_MARGIN, left = ECH_WEEK_MARGIN + SWATCH + 6;
  right -= ech_text_draw(
      painter->cr, sum, right, MIDDLE,
      &(EchTextStyle){TEXT_SIZE, painter->palette->faint_ink, .align = ECH_ALIGN_RIGHT});

  g_autofree char *title = ech_contract_dup_label(grid->workforce, index);
  ech_text_draw(painter->cr, title, left, MIDDLE,
                &(EchTextStyle){TEXT_SIZE, painter->palette->ink, TRUE,
                                .width = fmax(right - left - ECH_WEEK_MARGIN, 20)});
}

static void draw_worker_row(const Painter *painter, const EchWeekRow *row) {
  const EchWeekGrid *grid = painter->grid;
  const EchPalette *palette = painter->palette;
  const EchContract *contract = ech_workforce_get_contract(grid->workforce, row->contract);
  guint days_on = 0;
  for (guint day = 0; day < ECH_DAYS; day++) {
    guint job = grid->workers[row->worker].week[day];
    if (job == 0 || job > ech_workforce_get_n_grades(grid->workforce))
      continue;
    cairo_rectangle_t cell = ech_week_cell(painter->width, day);
    draw_shift(painter, &cell, (EchWeekDuty){job, ech_plan_get_shift(grid->plan, row->worker, day)},
               contract->grade);
    days_on++;
  }

  draw_faults(painter, grid->faults[row->worker]);
  gboolean overworked = grid->faults[row->worker].overworked;
  g_autofree char *name = row->n_workers == 1 ? ech_plan_dup_worker_label(grid->plan, row->worker)
                                              : g_strdup_printf(_("Workers %u–%u"), row->worker + 1,
                                                                row->worker + row->n_workers);
  ech_text_draw(
      painter->cr, name, ECH_WEEK_MARGIN, MIDDLE,
      &(EchTextStyle){TEXT_SIZE, overworked ? palette->bad : palette->ink, overworked,
                      .width = ech_week_days_start(painter->width) - 1.5 * ECH_WEEK_MARGIN});
  g_autofree char *days = g_strdup_printf("%u / %u", days_on, contract->days);
  ech_text_draw(painter->cr, days, painter->width - ECH_WEEK_MARGIN, MIDDLE,
                &(EchTextStyle){SMALL_TEXT_SIZE, overworked ? palette->bad : palette->faint_ink,
                                overworked, ECH_ALIGN_RIGHT});
}

void ech_week_grid_draw_rows(const EchWeekGrid *grid, cairo_t *cr, double width, guint first,
                             guint count, const EchPalette *palette) {
  g_autoptr(GHashTable) labels = labels_new();
  Painter painter = {grid, cr, width, palette, labels};
  count = MIN(count, grid->rows->len - MIN(first, grid->rows->len));
  cairo_save(cr);
  fill_band(&painter, 0, count * ECH_WEEK_ROW_HEIGHT, palette->paper);
  for (guint i = first; i < first + count; i++) {
    const EchWeekRow *row = &g_array_index(grid->rows, EchWeekRow, i);
    if (row->n_workers == 0)
      draw_contract_row(&painter, row->contract);
    else
      draw_worker_row(&painter, row);
    cairo_translate(cr, 0, ECH_WEEK_ROW_HEIGHT);
  }
  cairo_restore(cr);
}

static gboolean has_breach_on(const EchWeekGrid *grid, guint day) {
  for (guint i = 0; grid->score != NULL && i < grid->score->n_breaches; i++)
    if (grid->score->breaches[i].day == (int)day)
      return TRUE;
  return FALSE;
}

void ech_week_grid_draw_heading(const EchWeekGrid *grid, cairo_t *cr, double width,
                                const EchPalette *palette) {
  Painter painter = {grid, cr, width, palette};
  double middle = ECH_WEEK_HEADING_HEIGHT / 2.0;
  fill_band(&painter, 0, ECH_WEEK_HEADING_HEIGHT, palette->paper);
  fill_band(&painter, ECH_WEEK_HEADING_HEIGHT - 1, 1, palette->rule);
  for (guint day = 0; day < ECH_DAYS; day++)
    ech_text_draw(cr, ech_day_short_name(day), day_middle(&painter, day), middle,
                  &(EchTextStyle){TEXT_SIZE, has_breach_on(grid, day) ? palette->bad : palette->ink,
                                  TRUE, ECH_ALIGN_CENTRE});
  if (grid->score == NULL)
    return;

  double room = ech_week_days_start(width) - ECH_WEEK_MARGIN;
  g_autofree char *workers = count_workers(grid->n_workers);
  g_autofree char *amount = ech_format_amount(grid->score->cost);
  g_autofree char *cost = g_strdup_printf(_("%s a week"), amount);
  ech_text_draw(cr, workers, ECH_WEEK_MARGIN, middle - 8,
                &(EchTextStyle){TEXT_SIZE, palette->ink, TRUE, .width = room});
  ech_text_draw(cr, cost, ECH_WEEK_MARGIN, middle + 7,
                &(EchTextStyle){SMALL_TEXT_SIZE, palette->faint_ink, .width = room});
  ech_text_draw(cr, _("Days"), width - ECH_WEEK_MARGIN, middle,
                &(EchTextStyle){SMALL_TEXT_SIZE, palette->faint_ink, .align = ECH_ALIGN_RIGHT});
}

/* One day of a line, as "done / needed". */
static void draw_total(const Painter *painter, double middle, guint day, EchWeekTotal total,
                       gboolean bold) {
  const EchWeekGrid *grid = painter->grid;
  double done, needed;
  gboolean broken = !ech_week_grid_sum(grid, total, day, &done, &needed);
  cairo_rectangle_t cell = ech_week_cell(painter->width, day);
  EchTextStyle style = {SMALL_TEXT_SIZE, painter->palette->ink, bold || broken, ECH_ALIGN_CENTRE};
  if (broken) {
    ech_set_colour(painter->cr, painter->palette->bad);
    ech_rounded_rectangle(painter->cr, cell.x, middle - 9, cell.width, 18, CORNER);
    cairo_fill(painter->cr);
    style.colour = ech_colour_for_text_on(painter->palette->bad);
  }

  g_autofree char *done_text = ech_format_amount(done);
  g_autofree char *needed_text = ech_format_amount(needed);
  g_autofree char *both = g_strdup_printf("%s / %s", done_text, needed_text);
  g_autofree char *difference = g_strdup_printf("%+.0f", done - needed);
  const char *text = needed_text;
  if (grid->score != NULL && ech_text_width(both, &style) <= cell.width - 6)
    text = both;
  else if (broken)
    text = difference;
  ech_text_draw(painter->cr, text, day_middle(painter, day), middle, &style);
}

static void draw_key(const Painter *painter, double middle) {
  EchTextStyle style = {SMALL_TEXT_SIZE, painter->palette->faint_ink, .align = ECH_ALIGN_RIGHT};
  double right = painter->width - ECH_WEEK_MARGIN;
  const EchRosterScore *score = painter->grid->score;
  if (score != NULL && score->n_below_grade > 0) {
    g_autofree char *number = ech_format_number(score->n_below_grade, 0);
    g_autofree char *below =
        g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%s shift below grade",
                                    "%s shifts below grade", score->n_below_grade),
                        number);
    right -= ech_text_draw(painter->cr, below, right, middle, &style) + 8;
    draw_chevron(painter->cr, right, middle, TRUE, painter->palette->ink);
  }
  style.align = ECH_ALIGN_LEFT;
  style.width = fmax(right - 2 * ECH_WEEK_MARGIN, 20);
  ech_text_draw(painter->cr,
                score != NULL ? _("Workers on duty / jobs to do") : _("Jobs to do each day"),
                ECH_WEEK_MARGIN, middle, &style);
}

static char *name_total(const EchWorkforce *workforce, EchWeekTotal total) {
  if (total.grade == 0)
    return g_strdup(ech_workforce_get_shift_name(workforce, total.shift));
  return total.shift < 0 ? ech_workforce_dup_grade_label(workforce, total.grade)
                         : ech_workforce_dup_row_label(workforce, total.grade, total.shift);
}

void ech_week_grid_draw_totals(const EchWeekGrid *grid, cairo_t *cr, double width,
                               const EchPalette *palette) {
  Painter painter = {grid, cr, width, palette};
  fill_band(&painter, 0, ech_week_grid_get_totals_height(grid), palette->paper);
  fill_band(&painter, 0, ech_week_grid_get_totals_height(grid), palette->panel);
  fill_band(&painter, 0, 1, palette->rule);
  double middle = (ECH_WEEK_MARGIN + ECH_WEEK_TOTAL_HEIGHT) / 2.0;
  double left = ECH_WEEK_MARGIN + SWATCH + 6;
  EchTextStyle style = {TEXT_SIZE, palette->ink, .width = ech_week_days_start(width) - left};
  for (guint i = 0; i < grid->totals->len; i++, middle += ECH_WEEK_TOTAL_HEIGHT) {
    EchWeekTotal total = g_array_index(grid->totals, EchWeekTotal, i);
    g_autofree char *label = name_total(grid->workforce, total);
    if (total.grade > 0)
      draw_swatch(&painter, middle, total.grade);
    ech_text_draw(cr, label, total.grade > 0 ? left : ECH_WEEK_MARGIN, middle, &style);
    for (guint day = 0; day < ECH_DAYS; day++)
      draw_total(&painter, middle, day, total, FALSE);
  }
  style.bold = TRUE;
  ech_text_draw(cr, _("All jobs"), ECH_WEEK_MARGIN, middle, &style);
  for (guint day = 0; day < ECH_DAYS; day++)
    draw_total(&painter, middle, day, (EchWeekTotal){0, ECH_EVERY_SHIFT}, TRUE);
  draw_key(&painter, middle + ECH_WEEK_TOTAL_HEIGHT);
}

static void draw_omission(const Painter *painter, guint first_omitted) {
  guint count = 0;
  for (guint i = first_omitted; i < painter->grid->rows->len; i++)
    count += g_array_index(painter->grid->rows, EchWeekRow, i).n_workers;
  g_autofree char *number = ech_format_number(count, 0);
  g_autofree char *text =
      g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%s more worker is not shown",
                                  "%s more workers are not shown", count),
                      number);
  ech_text_draw(painter->cr, text, painter->width / 2, first_omitted * ECH_WEEK_ROW_HEIGHT + MIDDLE,
                &(EchTextStyle){TEXT_SIZE, painter->palette->faint_ink, .align = ECH_ALIGN_CENTRE});
}

void ech_week_grid_draw(const EchWeekGrid *grid, cairo_t *cr, double width, double height,
                        const EchPalette *palette) {
  Painter painter = {grid, cr, width, palette};
  double room = height - ECH_WEEK_HEADING_HEIGHT - ech_week_grid_get_totals_height(grid);
  guint n_lines = (guint)fmin(fmax(room / ECH_WEEK_ROW_HEIGHT + 1e-6, 1), grid->rows->len);
  guint n_shown = n_lines - (n_lines < grid->rows->len);
  cairo_save(cr);
  fill_band(&painter, 0, height, palette->paper);
  ech_week_grid_draw_heading(grid, cr, width, palette);
  cairo_translate(cr, 0, ECH_WEEK_HEADING_HEIGHT);
  ech_week_grid_draw_rows(grid, cr, width, 0, n_shown, palette);
  if (n_shown < n_lines)
    draw_omission(&painter, n_shown);
  cairo_translate(cr, 0, n_lines * ECH_WEEK_ROW_HEIGHT);
  ech_week_grid_draw_totals(grid, cr, width, palette);
  cairo_restore(cr);
}
