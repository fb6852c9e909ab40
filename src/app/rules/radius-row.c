#include "app/rules/radius-row.h"

#include "app/resources.h"
#include "app/settings.h"
#include "app/widgets/fields.h"
#include "app/widgets/widgets.h"
#include "edit/edits.h"
#include "model/kinds/kinds.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* The slider is logarithmic, and its top is this many times its foot. */
#define SLIDER_SPAN 200
#define LONGEST_MINUTES 180
#define LONGEST_WITHOUT_DATA 200

struct _EchRadiusRow {
  GtkListBoxRow parent_instance;
  EchSession *session;
  EchRadiusId radius;
  EchPlaces *measured; /* the demand that `extent` is the size of */
  double extent;
  char *shown_text;
  gboolean held;  /* a button or key is down on the slider */
  double dragged; /* the radius on preview, or NAN */

  GtkLabel *title, *symbol, *unit;
  GtkWidget *entry;
  GtkRange *slider;
};

G_DEFINE_FINAL_TYPE(EchRadiusRow, ech_radius_row, GTK_TYPE_LIST_BOX_ROW)

static const struct {
  const char *symbol;
  gsize offset;
  guint level;
  const char *purpose;
} radii[ECH_N_RADII] = {
    [ECH_RADIUS_R1] = {"R1", G_STRUCT_OFFSET(EchCoverageRules, r1), 1, N_("R1 · basic service")},
    [ECH_RADIUS_T1] = {"T1", G_STRUCT_OFFSET(EchCoverageRules, t1), 2, N_("T1 · basic service")},
    [ECH_RADIUS_R2] = {"R2", G_STRUCT_OFFSET(EchCoverageRules, r2), 2, N_("R2 · advanced service")},
};

static double get_radius(const EchProject *project, guint radius) {
  return G_STRUCT_MEMBER(double, ech_problem_get_coverage(ech_project_get_problem(project)),
                         radii[radius].offset);
}

static void set_radius(EchProject *project, guint radius, double value) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  ech_edit_set_radius(problem, radius, value);
  ech_project_set_problem(project, problem);
}

static const EchBinding radius_rule = {N_("Change a radius"), get_radius, set_radius};

typedef struct {
  const char *name;
  EchUnit unit;
  double size; /* in the problem's unit */
} Measure;

enum { KILOMETRES, MILES, METRES, MINUTES, BARE };

static const Measure measures[] = {
    [KILOMETRES] = {N_("km"), ECH_UNIT_KM, 1}, [MILES] = {N_("mi"), ECH_UNIT_KM, ECH_KM_PER_MILE},
    [METRES] = {N_("m"), ECH_UNIT_KM, 0.001},  [MINUTES] = {N_("min"), ECH_UNIT_MINUTES, 1},
    [BARE] = {NULL, ECH_UNIT_PLAIN, 1},
};

static const Measure *shown_measure(EchRadiusRow *self) {
  EchUnit unit = ech_problem_get_unit(ech_session_get_problem(self->session));
  if (unit == ECH_UNIT_KM)
    return &measures[ech_settings_use_miles() ? MILES : KILOMETRES];
  return &measures[unit == ECH_UNIT_MINUTES ? MINUTES : BARE];
}

static double current_radius(EchRadiusRow *self) {
  return get_radius(ech_session_get_project(self->session), self->radius);
}

static double measure_extent(const EchPlaces *places) {
  EchBox box;
  if (!ech_places_bounds(places, &box))
    return 0;
  return ech_distance(ech_places_get_space(places), (EchPoint){box.west, box.south},
                      (EchPoint){box.east, box.north});
}

static double longest_useful_radius(EchRadiusRow *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  if (ech_problem_get_unit(problem) == ECH_UNIT_MINUTES)
    return LONGEST_MINUTES;
  if (demand != self->measured && !ech_session_is_previewing(self->session)) {
    g_clear_pointer(&self->measured, ech_places_unref);
    self->measured = ech_places_ref(demand);
    self->extent = measure_extent(demand);
  }
  return self->extent > 0 ? self->extent / 2 : LONGEST_WITHOUT_DATA;
}

/* All three sliders get one scale, which stands still under the pointer. */
static void show_on_slider(EchRadiusRow *self) {
  const EchCoverageRules *rules = ech_problem_get_coverage(ech_session_get_problem(self->session));
  if (!(rules->r1 > 0))
    return;
  if (!ech_session_is_previewing(self->session)) {
    double top = longest_useful_radius(self);
    for (guint radius = 0; radius < (rules->n_levels > 1 ? ECH_N_RADII : 1); radius++) {
      double each = get_radius(ech_session_get_project(self->session), radius);
      top = isfinite(each) ? MAX(top, each) : top;
    }
    gtk_range_set_range(self->slider, log(MIN(top / SLIDER_SPAN, rules->r1)), log(top));
  }
  gtk_range_set_value(self->slider, log(MIN(MAX(current_radius(self), rules->r1), G_MAXDOUBLE)));
}

static void show_titles(EchRadiusRow *self, const EchProblem *problem) {
  guint level = radii[self->radius].level;
  const char *purpose = ech_problem_get_n_levels(problem) > 1 ? _(radii[self->radius].purpose)
                                                              : radii[self->radius].symbol;
  /* Translators: a level's name, before a distance, as in "Clinics within 15 km". */
  g_autofree char *title =
      g_strdup_printf(_("%s within"), ech_problem_get_level_name(problem, level));
  g_autofree char *name = g_strdup_printf("%s (%s)", title, purpose);
  gtk_label_set_text(self->title, title);
  gtk_label_set_text(self->symbol, purpose);
  ech_set_accessible_name(self->entry, name);
  ech_set_accessible_name(self->slider, name);
}

static const char *any_distance(void) { return C_("what distance, in five letters", "Any"); }

static void show_radius(EchRadiusRow *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  gboolean applies = ech_problem_has_reach(problem) &&
                     radii[self->radius].level <= ech_problem_get_n_levels(problem);
  ech_show_controls(self, applies);
  if (!applies)
    return;
  const Measure *measure = shown_measure(self);
  double value = current_radius(self) / measure->size;
  g_autofree char *text = isinf(value) ? g_strdup(any_distance())
                                       : g_strdup_printf(value < 1000 ? "%.4g" : "%.0f", value);
  show_titles(self, problem);
  show_on_slider(self);
  gtk_label_set_text(self->unit, measure->name ? _(measure->name) : "");
  gtk_accessible_update_property(GTK_ACCESSIBLE(self->slider), GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT,
                                 text, -1);
  if (g_strcmp0(text, self->shown_text) != 0) {
    gtk_editable_set_text(GTK_EDITABLE(self->entry), text);
    g_free(self->shown_text);
    self->shown_text = g_steal_pointer(&text);
  }
}

static gboolean parse_radius(EchRadiusRow *self, const char *text, double *value) {
  const Measure *shown = shown_measure(self);
  const char *unit = NULL;
  *value = INFINITY;
  if (!*text || g_ascii_strcasecmp(text, any_distance()) == 0)
    return ech_problem_get_goal(ech_session_get_problem(self->session)) == ECH_GOAL_TRAVEL;
  if (!ech_parse_typed_number(text, value, &unit) || *value <= 0)
    return FALSE;
  const Measure *typed = *unit ? NULL : shown;
  for (const Measure *each = measures; each->name; each++)
    if (each->unit == shown->unit &&
        (g_ascii_strcasecmp(unit, each->name) == 0 || g_str_equal(unit, _(each->name))))
      typed = each;
  *value *= typed ? typed->size : NAN;
  return isfinite(*value);
}

/* A typed radius never changes the others, since that could pass unseen, unless one is "Any". */
static char *describe_disorder(EchRadiusRow *self, double value) {
  const EchProject *project = ech_session_get_project(self->session);
  if (ech_problem_get_n_levels(ech_project_get_problem(project)) < 2)
    return NULL;
  for (guint other = 0; other < ECH_N_RADII; other++) {
    double limit = get_radius(project, other);
    if (other != self->radius && isfinite(limit) && isfinite(value) &&
        (other < self->radius ? limit > value : limit < value))
      return g_strdup_printf(_("%s cannot be longer than %s. Change %s first, or use the slider."),
                             radii[MIN(other, self->radius)].symbol,
                             radii[MAX(other, self->radius)].symbol, radii[other].symbol);
  }
  return NULL;
}

static void take_text(EchRadiusRow *self) {
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->entry))));
  if (g_strcmp0(text, self->shown_text) == 0)
    return;
  double value = 0;
  g_autofree char *fault = parse_radius(self, text, &value)
                               ? describe_disorder(self, value)
                               : g_strdup_printf(_("“%s” is not a radius above zero."), text);
  g_clear_pointer(&self->shown_text, g_free);
  if (fault)
    ech_session_notify(self->session, fault);
  else
    ech_binding_commit(&radius_rule, self->radius, self->session, value);
  show_radius(self);
}

/* Two significant digits, moved by a number of steps in the last. */
static double round_off(double value, int steps) {
  int exponent = (int)floor(log10(value) + (steps < 0 ? -1e-9 : 1e-9)) - 1;
  double power = pow(10, abs(exponent));
  return exponent < 0 ? (round(value * power) + steps) / power
                      : (round(value / power) + steps) * power;
}

static int count_steps(GtkScrollType scroll) {
  switch (scroll) {
  case GTK_SCROLL_STEP_RIGHT:
  case GTK_SCROLL_STEP_UP:
  case GTK_SCROLL_STEP_FORWARD:
    return 1;
  case GTK_SCROLL_STEP_LEFT:
  case GTK_SCROLL_STEP_DOWN:
  case GTK_SCROLL_STEP_BACKWARD:
    return -1;
  default:
    return 0;
  }
}

static void let_go(EchRadiusRow *self) {
  double value = self->dragged;
  self->held = FALSE;
  self->dragged = NAN;
  /* An undo in mid-drag has ended the preview, and the drag with it. */
  if (!isnan(value) && ech_session_is_previewing(self->session))
    ech_binding_commit(&radius_rule, self->radius, self->session, value);
}

static gboolean on_slide(EchRadiusRow *self, GtkScrollType scroll, double position) {
  GtkAdjustment *scale = gtk_range_get_adjustment(self->slider);
  double size = shown_measure(self)->size;
  int steps = isfinite(current_radius(self)) ? count_steps(scroll) : 0;
  position = CLAMP(position, gtk_adjustment_get_lower(scale), gtk_adjustment_get_upper(scale));
  double value = size * round_off((steps ? current_radius(self) : exp(position)) / size, steps);
  if (value != current_radius(self)) {
    g_autoptr(EchProject) project = ech_session_edit(self->session);
    set_radius(project, self->radius, value);
    self->dragged = value;
    ech_session_preview(self->session, project);
  }
  if (!self->held)
    let_go(self);
  return TRUE;
}

/* GtkRange does not say when a drag begins or ends. */
static gboolean on_slider_event(EchRadiusRow *self, GdkEvent *event) {
  GdkEventType type = gdk_event_get_event_type(event);
  if (type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN || type == GDK_KEY_PRESS)
    self->held = TRUE;
  else if (type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_END || type == GDK_TOUCH_CANCEL ||
           type == GDK_KEY_RELEASE)
    let_go(self);
  return GDK_EVENT_PROPAGATE;
}

GtkWidget *ech_radius_row_new(EchSession *session, EchRadiusId radius) {
  EchRadiusRow *self = g_object_new(ECH_TYPE_RADIUS_ROW, NULL);
  self->session = g_object_ref(session);
  self->radius = radius;
  gtk_widget_set_name(GTK_WIDGET(self), radii[radius].symbol);
  show_radius(self);
  ech_follow(session, "changed", show_radius, self);
  ech_follow(ech_settings(), "changed::" ECH_SETTING_MILES, show_radius, self);
  return GTK_WIDGET(self);
}

static void ech_radius_row_finalize(GObject *object) {
  EchRadiusRow *self = ECH_RADIUS_ROW(object);
  g_object_unref(self->session);
  g_clear_pointer(&self->measured, ech_places_unref);
  g_free(self->shown_text);
  G_OBJECT_CLASS(ech_radius_row_parent_class)->finalize(object);
}

static void ech_radius_row_class_init(EchRadiusRowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = ech_radius_row_finalize;
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "radius-row.ui");
  gtk_widget_class_bind_template_child(widget_class, EchRadiusRow, title);
  gtk_widget_class_bind_template_child(widget_class, EchRadiusRow, symbol);
  gtk_widget_class_bind_template_child(widget_class, EchRadiusRow, unit);
  gtk_widget_class_bind_template_child(widget_class, EchRadiusRow, entry);
  gtk_widget_class_bind_template_child(widget_class, EchRadiusRow, slider);
  gtk_widget_class_bind_template_callback(widget_class, on_slide);
  gtk_widget_class_bind_template_callback(widget_class, on_slider_event);
  gtk_widget_class_bind_template_callback(widget_class, let_go);
}

static void ech_radius_row_init(EchRadiusRow *self) {
  self->dragged = NAN;
  gtk_widget_init_template(GTK_WIDGET(self));
  ech_ignore_wheel(GTK_WIDGET(self->slider));
  ech_entry_on_done(self->entry, G_CALLBACK(take_text), self);
}
