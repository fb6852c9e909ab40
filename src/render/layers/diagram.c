/* A problem with no positions, drawn as a row for each level above a row of its demand. */
#include "model/kinds/kinds.h"
#include "render/draw/text.h"
#include "render/scene-private.h"

#include <glib/gi18n-lib.h>
#include <stdlib.h>

#define WIDTH (1.0 / 128)
#define HEIGHT (WIDTH * 0.62)
/* A row of more places than this folds into several lines. */
#define COLUMNS 64

typedef struct {
  guint row;
  double key;
  guint index;
} Seat;

static gboolean is_supply(const EchScene *scene) {
  return ech_problem_has_chains(scene->now.problem);
}

static guint count_site_rows(const EchScene *scene) {
  return is_supply(scene) ? ech_problem_get_n_levels(scene->now.problem) : 1;
}

/* The part of the world that a row's places may take. */
static EchRect find_band(const EchScene *scene, guint row) {
  double pitch = HEIGHT / (count_site_rows(scene) + 0.3);
  return (EchRect){0.5 - WIDTH / 2, 0.5 - HEIGHT / 2 + row * pitch, WIDTH, pitch * 0.3};
}

static int compare_seats(const void *first, const void *second) {
  const Seat *a = first, *b = second;
  if (a->row != b->row)
    return a->row < b->row ? -1 : 1;
  if (a->key != b->key)
    return a->key < b->key ? -1 : 1;
  return (a->index > b->index) - (a->index < b->index);
}

static void place_seats(EchScene *scene, EchRole role, Seat *seats) {
  EchLayout *layout = &scene->layouts[role];
  if (layout->count > 0)
    qsort(seats, layout->count, sizeof(Seat), compare_seats);
  for (guint first = 0, end = 0; first < layout->count; first = end) {
    while (end < layout->count && seats[end].row == seats[first].row)
      end++;
    EchRect band = find_band(scene, seats[first].row);
    guint count = end - first, n_lines = (guint)ceil(pow((double)count / COLUMNS, 0.7));
    guint n_columns = (count + n_lines - 1) / n_lines;
    double gap = fmin(band.height / n_lines, band.width / n_columns);
    for (guint i = 0; i < count; i++) {
      guint column = i / n_lines, line = i % n_lines;
      layout->world[seats[first + i].index] =
          (EchPoint){band.x + band.width * (column + 0.5) / n_columns,
                     band.y + band.height / 2 + gap * (line - (n_lines - 1) / 2.0)};
    }
  }
}

/* Demand sits in the order of its facilities, so that their lines do not cross. */
static double find_demand_key(EchScene *scene, guint point) {
  const EchResult *result = ech_scene_get_result(scene);
  int facility = result ? result->points[point].basic.facility : -1;
  guint count;
  const EchFacility *facilities = ech_scene_get_facilities(scene, &count);
  if (facility < 0)
    return INFINITY;
  EchPoint site = scene->layouts[ECH_ROLE_SITES].world[facilities[facility].site];
  return site.x + site.y * 1e-6;
}

void ech_diagram_lay_out(EchScene *scene) {
  guint n_sites = scene->layouts[ECH_ROLE_SITES].count, n_rows = count_site_rows(scene);
  guint n_demand = scene->layouts[ECH_ROLE_DEMAND].count;
  g_autofree Seat *seats = g_new(Seat, MAX(n_sites, n_demand));
  for (guint i = 0; i < n_sites; i++) {
    guint level = ech_scene_place(scene, ECH_ROLE_SITES, i)->level;
    seats[i] = (Seat){(level == 0 ? n_rows : MIN(level, n_rows)) - 1, 0, i};
  }
  place_seats(scene, ECH_ROLE_SITES, seats);
  for (guint i = 0; i < n_demand; i++)
    seats[i] = (Seat){n_rows, find_demand_key(scene, i), i};
  place_seats(scene, ECH_ROLE_DEMAND, seats);
  scene->area = WIDTH * HEIGHT / 4;
}

void ech_diagram_draw_bands(EchScene *scene, EchCanvas *canvas) {
  guint n_rows = count_site_rows(scene);
  EchTextStyle style = {12, scene->palette->faint_ink, .bold = TRUE};
  for (guint row = 0; row <= n_rows; row++) {
    EchRect band = find_band(scene, row);
    EchPoint corner = ech_transform_to_pixel(&canvas->transform, (EchPoint){band.x, band.y});
    double scale = canvas->transform.scale;
    EchRect box =
        ech_rect_grow((EchRect){corner.x, corner.y, band.width * scale, band.height * scale}, 6);
    EchRect limit = ech_rect_grow(canvas->visible, 40);
    if (!ech_rect_overlaps(box, limit))
      continue;
    double left = fmax(box.x, limit.x), top = fmax(box.y, limit.y);
    ech_rounded_rectangle(canvas->cr, left, top,
                          fmin(box.x + box.width, limit.x + limit.width) - left,
                          fmin(box.y + box.height, limit.y + limit.height) - top, 8);
    ech_set_colour(canvas->cr, scene->palette->panel);
    cairo_fill(canvas->cr);
    const char *caption = row == n_rows ? _("Demand")
                          : is_supply(scene)
                              ? ech_problem_get_level_name(scene->now.problem, row + 1)
                              : _("Sites");
    ech_text_draw(canvas->cr, caption, fmax(left, 0) + 4, top - 10, &style);
  }
}
