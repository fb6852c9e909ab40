#include "app/rules/limits-group.h"

#include "analysis/prices.h"
#include "app/background.h"
#include "app/resources.h"
#include "app/rules/capacity-rules.h"
#include "app/rules/limit-row.h"
#include "app/settings.h"
#include "app/widgets/choice-button.h"
#include "app/widgets/widgets.h"
#include "edit/limits.h"
#include "model/capacity.h"
#include "model/plan-private.h"

#include <glib/gi18n-lib.h>

#define ECH_TYPE_LIMITS_GROUP (ech_limits_group_get_type())
G_DECLARE_FINAL_TYPE(EchLimitsGroup, ech_limits_group, ECH, LIMITS_GROUP, GtkBox)

struct _EchLimitsGroup {
  GtkBox parent_instance;
  EchSession *session;
  EchLimitRow *limits[ECH_N_RULES]; /* each is made when it is first needed */

  EchProject *priced; /* whose prices are on show, or being found */
  GCancellable *pricing;
  GArray *prices;

  GtkWidget *add_limit;
  GtkBox *capacities;
  GtkPopover *popover;
  GtkBox *offers;
  GtkListBox *rows;
};

G_DEFINE_FINAL_TYPE(EchLimitsGroup, ech_limits_group, GTK_TYPE_BOX)

static const char *describe(EchRuleId limit) {
  static const char *const descriptions[ECH_N_RULES] = {
      [ECH_RULE_BUDGET] = N_("Spend no more than a sum, on the best mix"),
      [ECH_RULE_CLOSE] = N_("Close or move some of today’s facilities"),
      [ECH_RULE_MIN_PEOPLE] = N_("Build only where enough people live"),
      [ECH_RULE_ZONE_FLOOR] = N_("Cover a share of every zone"),
      [ECH_RULE_MIN_COVER] = N_("Cover a share of all people"),
  };
  return _(descriptions[limit] ? descriptions[limit] : ech_rule_get(limit)->help);
}

static void on_offer_taken(EchLimitsGroup *self, EchChoiceButton *offer) {
  EchRuleId limit = ech_choice_button_get_value(offer);
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(self->session));
  gtk_popover_popdown(self->popover);
  if (!ech_edit_can_add_limit(problem, limit))
    return;
  ech_edit_add_limit(problem, ech_session_get_plan(self->session), limit, ech_settings_use_miles());
  ech_session_commit_problem(self->session, problem, _("Add a limit"));
  ech_limit_row_focus_value(self->limits[limit]);
}

static void show_offers(EchLimitsGroup *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  for (GtkWidget *offer = gtk_widget_get_first_child(GTK_WIDGET(self->offers)); offer;
       offer = gtk_widget_get_next_sibling(offer)) {
    EchRuleId limit = ech_choice_button_get_value(ECH_CHOICE_BUTTON(offer));
    const char *obstacle = ech_edit_find_limit_obstacle(problem, limit);
    ech_show_controls(offer, ech_edit_can_add_limit(problem, limit));
    gtk_widget_set_sensitive(offer, !obstacle);
    ech_choice_button_set_description(ECH_CHOICE_BUTTON(offer),
                                      obstacle ? obstacle : describe(limit));
  }
  /* The offer that had the focus may have gone. */
  if (!gtk_widget_get_focus_child(GTK_WIDGET(self->offers)))
    gtk_widget_child_focus(GTK_WIDGET(self->offers), GTK_DIR_TAB_FORWARD);
}

static void show_limits(EchLimitsGroup *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  int n_made = 1; /* the row of capacities */
  gboolean has_any = ech_problem_has_capacities(problem), can_add = FALSE;
  for (EchRuleId id = 0; id < ECH_N_RULES; id++) {
    gboolean is_set = ech_rule_get(id)->flags & ECH_RULE_LIMIT && ech_rule_is_set(problem, id);
    if (is_set && !self->limits[id]) {
      self->limits[id] = ech_limit_row_new(self->session, id);
      gtk_list_box_insert(self->rows, GTK_WIDGET(self->limits[id]), n_made);
    }
    if (self->limits[id])
      ech_show_controls(self->limits[id], is_set);
    n_made += self->limits[id] != NULL;
    has_any |= is_set;
    can_add |= ech_edit_can_add_limit(problem, id);
  }
  ech_show_controls(self->rows, has_any);
  ech_show_controls(self->capacities, ech_problem_allows_capacities(problem));
  gtk_widget_set_sensitive(self->add_limit, can_add);
}

/* Prices */

typedef struct {
  EchProject *project;
  GCancellable *cancellable;
  GArray *prices;
} Pricing;

static void find_prices(gpointer data, GError **error) {
  Pricing *job = data;
  if (!g_cancellable_set_error_if_cancelled(job->cancellable, error))
    job->prices = ech_prices_find(job->project, job->cancellable, error);
}

static void free_pricing(gpointer data) {
  g_autofree Pricing *job = data;
  ech_project_unref(job->project);
  g_object_unref(job->cancellable);
  g_clear_pointer(&job->prices, g_array_unref);
}

static void show_prices(EchLimitsGroup *self) {
  for (EchRuleId id = 0; id < ECH_N_RULES; id++) {
    const EchPrice *price = ech_prices_get(self->prices, id);
    g_autofree char *text = price ? ech_describe_price(ech_project_get_problem(self->priced), price,
                                                       ech_settings_use_miles())
                                  : NULL;
    gboolean is_awaited =
        self->pricing && ech_rule_is_in_force(ech_project_get_problem(self->priced), id);
    if (self->limits[id])
      ech_limit_row_set_price(self->limits[id], is_awaited ? _("Working out its price…") : text);
  }
}

static void on_priced(gpointer owner, gpointer data, const GError *error) {
  EchLimitsGroup *self = owner;
  self->prices = g_steal_pointer(&((Pricing *)data)->prices);
  g_clear_object(&self->pricing);
  show_prices(self);
}

static void forget_prices(EchLimitsGroup *self) {
  g_cancellable_cancel(self->pricing);
  g_clear_object(&self->pricing);
  g_clear_pointer(&self->priced, ech_project_unref);
  g_clear_pointer(&self->prices, g_array_unref);
}

/* Prices take solves of their own, so they wait for the plan, and for someone to look. */
static gboolean wants_prices(EchLimitsGroup *self) {
  const EchProject *project = ech_session_get_project(self->session);
  const EchPlan *plan = ech_project_get_plan(project);
  return plan && !ech_plan_is_by_hand(plan) && !ech_project_is_stale(project) &&
         !ech_session_is_solving(self->session) && !ech_session_is_previewing(self->session) &&
         gtk_widget_get_mapped(GTK_WIDGET(self)) &&
         ech_problem_has_limits(ech_project_get_problem(project));
}

static void update_prices(EchLimitsGroup *self) {
  static const EchBackgroundWork work = {find_prices, on_priced, free_pricing, .takes_turns = TRUE};
  const EchProject *project = ech_session_get_project(self->session);
  gboolean is_wanted = wants_prices(self);
  if (is_wanted && self->priced &&
      ech_project_get_plan(project) == ech_project_get_plan(self->priced))
    return;
  forget_prices(self);
  if (is_wanted) {
    self->priced = ech_project_ref(project);
    self->pricing = g_cancellable_new();
    Pricing job = {ech_project_ref(project), g_object_ref(self->pricing)};
    ech_background_run(&work, self, self->pricing, g_memdup2(&job, sizeof job));
  }
  show_prices(self);
}

GtkWidget *ech_limits_group_new(EchSession *session) {
  EchLimitsGroup *self = g_object_new(ECH_TYPE_LIMITS_GROUP, NULL);
  self->session = g_object_ref(session);
  for (EchRuleId id = 0; id < ECH_N_RULES; id++) {
    if (!(ech_rule_get(id)->flags & ECH_RULE_LIMIT))
      continue;
    GtkWidget *offer = ech_choice_button_new(_(ech_rule_get(id)->title), describe(id), id);
    gtk_widget_add_css_class(offer, "flat");
    ech_follow(offer, "clicked", on_offer_taken, self);
    gtk_box_append(self->offers, offer);
  }
  gtk_box_append(self->capacities, ech_capacity_switch_new(session));
  gtk_list_box_append(self->rows, ech_capacity_row_new(session));
  show_limits(self);
  ech_follow(session, "changed", show_limits, self);
  ech_follow(session, "changed", update_prices, self);
  ech_follow(session, "solving-changed", update_prices, self);
  ech_follow(ech_settings(), "changed::" ECH_SETTING_MILES, show_prices, self);
  g_signal_connect_after(self, "map", G_CALLBACK(update_prices), NULL);
  g_signal_connect(self, "unmap", G_CALLBACK(forget_prices), NULL);
  return GTK_WIDGET(self);
}

static void ech_limits_group_finalize(GObject *object) {
  g_object_unref(ECH_LIMITS_GROUP(object)->session);
  G_OBJECT_CLASS(ech_limits_group_parent_class)->finalize(object);
}

static void ech_limits_group_class_init(EchLimitsGroupClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = ech_limits_group_finalize;
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "limits-group.ui");
  gtk_widget_class_bind_template_child(widget_class, EchLimitsGroup, add_limit);
  gtk_widget_class_bind_template_child(widget_class, EchLimitsGroup, capacities);
  gtk_widget_class_bind_template_child(widget_class, EchLimitsGroup, popover);
  gtk_widget_class_bind_template_child(widget_class, EchLimitsGroup, offers);
  gtk_widget_class_bind_template_child(widget_class, EchLimitsGroup, rows);
  gtk_widget_class_bind_template_callback(widget_class, show_offers);
}

static void ech_limits_group_init(EchLimitsGroup *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
