#include "app/map/candidates-form.h"

#include "app/settings.h"
#include "app/widgets/forms.h"
#include "edit/edits.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum { AT_ALL, AT_LARGEST, ON_GRID, N_METHODS };

typedef struct {
  EchSession *session;
  GtkWidget *form, *method, *count, *spacing, *level;
  double unit; /* of the spacing, in the problem's own */
} Form;

static double read_spin(GtkWidget *spin) {
  gtk_spin_button_update(GTK_SPIN_BUTTON(spin));
  return gtk_spin_button_get_value(GTK_SPIN_BUTTON(spin));
}

static void apply(Form *self) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(self->session));
  g_autoptr(GError) error = NULL;
  guint method = ech_choice_get(self->method);
  guint level = self->level ? ech_choice_get(self->level) : 0;
  if (method != ON_GRID) {
    ech_edit_sites_from_demand(problem, method == AT_ALL ? G_MAXUINT : read_spin(self->count),
                               level);
  } else if (!ech_edit_sites_on_grid(problem, read_spin(self->spacing) * self->unit, level,
                                     &error)) {
    ech_form_show_error(self->form, error->message);
    return;
  }
  gtk_popover_popdown(GTK_POPOVER(self->form));
  ech_session_commit_problem(self->session, problem, _("Make candidates"));

  guint count = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  g_autofree char *figure = ech_format_number(count, 0);
  g_autofree char *message = g_strdup_printf(
      g_dngettext(GETTEXT_PACKAGE, "There is now %s site.", "There are now %s sites.", count),
      figure);
  ech_session_notify(self->session, message);
}

static void follow_method(Form *self) {
  gtk_widget_set_sensitive(self->count, ech_choice_get(self->method) == AT_LARGEST);
  gtk_widget_set_sensitive(self->spacing, ech_choice_get(self->method) == ON_GRID);
}

/* About twenty steps across the data. */
static double suggest_spacing(const EchPlaces *demand, double unit) {
  EchBox box;
  if (!ech_places_bounds(demand, &box))
    return 1;
  double span = ech_distance(ech_places_get_space(demand), (EchPoint){box.west, box.south},
                             (EchPoint){box.east, box.north});
  return span > 0 ? ech_round_step(span / unit / 20) : 1;
}

static void add_figures(Form *self, const EchPlaces *demand, gboolean miles) {
  guint n_demand = MAX(ech_places_get_count(demand), 1);
  self->count = gtk_spin_button_new_with_range(1, n_demand, 1);
  gtk_spin_button_set_value(GTK_SPIN_BUTTON(self->count), MIN(100, (n_demand + 1) / 2));
  ech_form_add_row(self->form, _("How many"), self->count);

  gboolean globe = ech_places_get_space(demand) == ECH_SPACE_GLOBE;
  self->unit = globe && miles ? ECH_KM_PER_MILE : 1;
  double spacing = suggest_spacing(demand, self->unit);
  self->spacing = gtk_spin_button_new_with_range(spacing / 100, spacing * 100, spacing / 10);
  gtk_spin_button_set_digits(GTK_SPIN_BUTTON(self->spacing),
                             CLAMP(2 - floor(log10(spacing)), 0, 9));
  gtk_spin_button_set_value(GTK_SPIN_BUTTON(self->spacing), spacing);
  ech_form_add_row(self->form,
                   !globe  ? _("Spacing")
                   : miles ? _("Spacing (mi)")
                           : _("Spacing (km)"),
                   self->spacing);
}

GtkWidget *ech_candidates_form_new(EchSession *session) {
  const EchProblem *problem = ech_session_get_problem(session);
  Form *self = g_new(Form, 1);
  *self = (Form){session, ech_form_new(_("Replace the candidate sites"))};
  g_object_set_data_full(G_OBJECT(self->form), "state", self, g_free);

  const char *methods[] = {_("At every demand point"), _("At the largest ones"), _("On a grid")};
  self->method = ech_choice_new(methods, N_METHODS, AT_LARGEST);
  ech_form_add_row(self->form, _("Where"), self->method);
  add_figures(self, ech_problem_get_places(problem, ECH_ROLE_DEMAND), ech_settings_use_miles());
  if (ech_problem_get_n_levels(problem) > 1) {
    self->level = ech_level_choice_new(problem, _("Any level"), 0);
    ech_form_add_row(self->form, _("Level"), self->level);
  }
  ech_form_finish(self->form, _("_Make Candidates"), G_CALLBACK(apply), self);

  for (GtkWidget *button = gtk_widget_get_first_child(self->method); button;
       button = gtk_widget_get_next_sibling(button))
    g_signal_connect_swapped(button, "toggled", G_CALLBACK(follow_method), self);
  follow_method(self);
  return self->form;
}
