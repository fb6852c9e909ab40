#include "app/tables/widths.h"

#define PADDING 20
#define DIGIT_WIDTH 9
/* A header is set smaller than a cell, and leaves room for the arrow of a sort. */
#define HEADER_SCALE 0.85
#define HEADER_PADDING 24
/* The share of its width that a stretching column gives up to bring one more into sight. */
#define GIVE 0.25

/* Ids run from one digit to a census code. */
static int measure_ids(const EchPlaces *places) {
  guint count = ech_places_get_count(places);
  glong length = count ? MAX(g_utf8_strlen(ech_places_get(places, 0)->id, -1),
                             g_utf8_strlen(ech_places_get(places, count / 2)->id, -1))
                       : 0;
  return PADDING + DIGIT_WIDTH * (int)CLAMP(length, 4, 16);
}

static int measure_header(GtkWidget *widget, const char *title) {
  g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, title);
  int width = 0;
  pango_layout_get_pixel_size(layout, &width, NULL);
  return (int)(HEADER_SCALE * width) + HEADER_PADDING;
}

static int choose_width(GtkWidget *widget, const EchPlaceColumn *column, const EchPlanView *shown,
                        EchRole role) {
  if (!ech_column_applies(column, shown, role))
    return 0;
  int content =
      column->width ? column->width : measure_ids(ech_problem_get_places(shown->problem, role));
  int header = measure_header(widget, ech_column_get_title(column, shown));
  return MAX(content, header);
}

static int stretch_of(const int *widths, int column) {
  return ech_column_get(column)->stretches ? widths[column] : 0;
}

void ech_columns_fit(GtkWidget *widget, const EchPlanView *shown, EchRole role, int room,
                     int widths[ECH_MAX_COLUMNS]) {
  for (int i = 0; i < ech_columns_count(); i++)
    widths[i] = choose_width(widget, ech_column_get(i), shown, role);
  int n_in_sight = 0, stretch = 0;
  for (; n_in_sight < ech_columns_count(); n_in_sight++) {
    if (widths[n_in_sight] - room > GIVE * (stretch + stretch_of(widths, n_in_sight)))
      break;
    room -= widths[n_in_sight];
    stretch += stretch_of(widths, n_in_sight);
  }
  for (int i = 0; i < n_in_sight && stretch > 0; i++) {
    int own = stretch_of(widths, i), share = room * own / stretch;
    widths[i] += share;
    room -= share;
    stretch -= own;
  }
}
