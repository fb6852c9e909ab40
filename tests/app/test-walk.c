/* A seeded random walk of window actions. Any critical message ends it.
 * ECHELON_WALK_STEPS and ECHELON_WALK_SEED choose a longer racing walk, or other walks. */
#include "app/random-edits.h"
#include "app/walk.h"

#include "app/files/opening.h"
#include "app/map/commands.h"
#include "app/map/map-view.h"
#include "app/rules/limit-row.h"
#include "app/widgets/choice-button.h"
#include "app/widgets/forms.h"

#include "render/atlas.h"
#include "wording/countries.h"

#include <echelon/score.h>
#include <malloc.h>

#define PATIENT_STEPS 200
#define RACING_STEPS 200
#define STEPS_BETWEEN_MEASURES 500
/* Caches of glyphs, icons and styles fill early; past that, a leak grows with the steps. */
#define GROWTH_ALLOWANCE (1 << 20)
/* GTK 4.8 loses some of the widgets of each print dialog, whatever opened it. */
#define PRINT_DIALOG_LEAK 50000
#define FONTS_KEPT_BY_CAIRO 256

#ifdef __SANITIZE_ADDRESS__
size_t __sanitizer_get_current_allocated_bytes(void);
#endif

static gint64 heap_in_use(void) {
#ifdef __SANITIZE_ADDRESS__
  return (gint64)__sanitizer_get_current_allocated_bytes();
#else
  struct mallinfo2 heap = mallinfo2();
  return (gint64)(heap.uordblks + heap.hblkhd);
#endif
}

guint walk_pick(Walk *walk, guint count) { return g_rand_int_range(walk->random, 0, (int)count); }

/* Coverage has the most controls. */
static EchProblemKind pick_kind(Walk *walk) {
  return walk_pick(walk, 2) ? ECH_PROBLEM_COVERAGE : walk_pick(walk, ECH_N_PROBLEM_KINDS);
}

static void activate(Walk *walk, const char *action) {
  g_action_group_activate_action(G_ACTION_GROUP(walk->desk->window), action, NULL);
}

void walk_answer_dialogs(const char *wish) {
  for (GtkWidget *found = NULL; (found = harness_find_type(NULL, ADW_TYPE_MESSAGE_DIALOG));) {
    g_autoptr(AdwMessageDialog) dialog = g_object_ref(ADW_MESSAGE_DIALOG(found));
    if (adw_message_dialog_has_response(dialog, wish))
      adw_message_dialog_response(dialog, wish);
    gtk_window_destroy(GTK_WINDOW(dialog));
  }
}

static void start_over(Walk *walk) {
  g_autoptr(EchProblem) problem = test_small_problem(walk->random, pick_kind(walk), 20);
  harness_open_problem(walk->desk, problem);
}

static void edit(Walk *walk) { test_random_edit(walk->random, walk->desk->session); }

static void solve(Walk *walk) {
  activate(walk, "solve");
  if (walk_pick(walk, 2))
    harness_wait_for_work(walk->desk);
}

static void stop(Walk *walk) { activate(walk, "stop"); }

static void undo_or_redo(Walk *walk) { activate(walk, walk_pick(walk, 3) ? "undo" : "redo"); }

static void flip_a_setting(Walk *walk) {
  static const char *const keys[] = {ECH_SETTING_SOLVE_AS_I_EDIT, ECH_SETTING_MILES,
                                     ECH_SETTING_SHOW_TABLES,     ECH_SETTING_SHOW_RULES,
                                     ECH_SETTING_SHOW_RESULTS,    ECH_SETTING_SHOW_LEGEND};
  const char *key = keys[walk_pick(walk, G_N_ELEMENTS(keys))];
  g_settings_set_boolean(ech_settings(), key, !g_settings_get_boolean(ech_settings(), key));
}

static void switch_kind(Walk *walk) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(walk->desk->session));
  ech_problem_set_kind(problem, pick_kind(walk));
  ech_session_commit_problem(walk->desk->session, problem, "Switch");
}

/* Controls of the rules panel */

typedef struct {
  GType type;
  GPtrArray *found;
} Gathering;

static gboolean gather(GtkWidget *widget, gconstpointer data) {
  const Gathering *gathering = data;
  if (G_TYPE_CHECK_INSTANCE_TYPE(widget, gathering->type) && gtk_widget_is_sensitive(widget))
    g_ptr_array_add(gathering->found, widget);
  return FALSE;
}

gpointer walk_pick_control(Walk *walk, const char *name, GType type) {
  g_autoptr(GPtrArray) found = g_ptr_array_new();
  GtkWidget *root = harness_find_named(walk->desk->window, name);
  guint draw = walk_pick(walk, G_MAXINT);
  if (root)
    harness_find(root, gather, &(Gathering){type, found});
  return found->len > 0 ? found->pdata[draw % found->len] : NULL;
}

void walk_press(gpointer button) {
  if (button)
    g_signal_emit_by_name(button, "clicked");
}

static void choose_purpose(Walk *walk) {
  walk_press(harness_find_named(walk->desk->window, "ask_purpose"));
  walk_press(walk_pick_control(walk, "question", GTK_TYPE_BUTTON));
}

static void choose_goal(Walk *walk) {
  GtkDropDown *field = walk_pick_control(walk, "goal", GTK_TYPE_DROP_DOWN);
  guint goal = walk_pick(walk, ECH_N_GOALS);
  if (field)
    gtk_drop_down_set_selected(field, goal);
}

static void add_limit(Walk *walk) {
  GtkMenuButton *menu = walk_pick_control(walk, "limits", GTK_TYPE_MENU_BUTTON);
  if (!menu)
    return;
  gtk_menu_button_popup(menu);
  walk_press(walk_pick_control(walk, "limits", ECH_TYPE_CHOICE_BUTTON));
  gtk_menu_button_popdown(menu);
}

static void remove_limit(Walk *walk) {
  GtkWidget *row = walk_pick_control(walk, "limits", ECH_TYPE_LIMIT_ROW);
  walk_press(row ? harness_find_named(row, "remove") : NULL);
}

static void change_figure(Walk *walk) {
  GtkSpinButton *field = walk_pick_control(walk, "rules", GTK_TYPE_SPIN_BUTTON);
  guint value = walk_pick(walk, 2) ? walk_pick(walk, 4) : walk_pick(walk, 101);
  if (field)
    gtk_spin_button_set_value(field, value);
}

static void slide_trade_off(Walk *walk) {
  GtkRange *slider = walk_pick_control(walk, "trade_off", GTK_TYPE_SCALE);
  double share = g_rand_double(walk->random);
  gboolean handled = FALSE;
  if (slider)
    g_signal_emit_by_name(slider, "change-value", GTK_SCROLL_JUMP,
                          share * gtk_adjustment_get_upper(gtk_range_get_adjustment(slider)),
                          &handled);
}

static void open_or_close(Walk *walk) {
  const EchProblem *problem = ech_session_get_problem(walk->desk->session);
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  if (n_sites == 0 || ech_problem_get_n_levels(problem) == 0)
    return;
  guint level = 1 + walk_pick(walk, ech_problem_get_n_levels(problem));
  ech_select_place(walk->desk->session, ECH_ROLE_SITES, walk_pick(walk, n_sites));
  ech_command_toggle_open(walk->desk->session, level);
}

static void flip_switch(Walk *walk) {
  GtkSwitch *field = walk_pick_control(walk, "rules", GTK_TYPE_SWITCH);
  if (field)
    gtk_switch_set_active(field, !gtk_switch_get_active(field));
}

static void flip_capacities(Walk *walk) {
  GtkSwitch *field = walk_pick_control(walk, "capacities", GTK_TYPE_SWITCH);
  if (field)
    gtk_switch_set_active(field, !gtk_switch_get_active(field));
}

static void turn_rule_page(Walk *walk) {
  static const char *const names[] = {"rules", "rules", "rules", "travel", "solver"};
  const char *name = names[walk_pick(walk, G_N_ELEMENTS(names))];
  GtkWidget *pages = harness_find_named(walk->desk->window, "rule_pages");
  if (pages)
    gtk_stack_set_visible_child_name(GTK_STACK(pages), name);
}

/* The rest of the window */

static void take_floor_offer(Walk *walk) {
  walk_press(harness_find_named(walk->desk->window, "add_floor"));
}

/* The matches may stay on show, for later steps to outdate. */
static void search(Walk *walk) {
  static const char *const texts[] = {"site", "<1", "town", "cacak", "Београд", "1", "qqq", ""};
  const char *text = texts[walk_pick(walk, G_N_ELEMENTS(texts))];
  GtkWidget *entry = harness_find_named(walk->desk->window, "search_entry");
  if (!entry)
    return;
  gtk_widget_grab_focus(entry);
  gtk_editable_set_text(GTK_EDITABLE(entry), text);
  g_signal_emit_by_name(entry, "search-changed");
  if (walk_pick(walk, 3))
    walk_press(walk_pick_control(walk, "matches", GTK_TYPE_BUTTON));
}

static void fit_map(Walk *walk) {
  GtkWidget *map = harness_find_type(walk->desk->window, ECH_TYPE_MAP_VIEW);
  const char *action = walk_pick(walk, 2) ? "map.show-all" : "map.fit";
  if (map)
    gtk_widget_activate_action(map, action, NULL);
}

static void switch_page(Walk *walk) {
  AdwViewStack *stack = ADW_VIEW_STACK(harness_find_named(walk->desk->window, "pages"));
  g_autoptr(GtkSelectionModel) pages = adw_view_stack_get_pages(stack);
  g_autoptr(AdwViewStackPage) page = g_list_model_get_item(
      G_LIST_MODEL(pages), walk_pick(walk, g_list_model_get_n_items(G_LIST_MODEL(pages))));
  GtkWidget *view = adw_view_stack_page_get_child(page);
  adw_view_stack_set_visible_child(stack, view);
  guint draw = walk_pick(walk, 60);
  GtkWidget *tabs = harness_find_type(view, GTK_TYPE_STACK_SWITCHER);
  if (tabs) {
    g_autoptr(GtkSelectionModel) choices =
        gtk_stack_get_pages(gtk_stack_switcher_get_stack(GTK_STACK_SWITCHER(tabs)));
    gtk_selection_model_select_item(choices, draw % g_list_model_get_n_items(G_LIST_MODEL(choices)),
                                    TRUE);
  }
}

static void select_places(Walk *walk) {
  g_autoptr(GtkBitset) demand = gtk_bitset_new_range(walk_pick(walk, 20), walk_pick(walk, 3));
  g_autoptr(GtkBitset) sites = gtk_bitset_new_range(walk_pick(walk, 10), walk_pick(walk, 3));
  ech_session_select(walk->desk->session, demand, sites);
  ech_session_reveal_selection(walk->desk->session);
}

static void show_context_menu(Walk *walk) {
  GtkWidget *map = harness_find_type(walk->desk->window, ECH_TYPE_MAP_VIEW);
  select_places(walk);
  if (!map)
    return;
  g_autoptr(GMenu) menu = ech_commands_offer(walk->desk->session, map);
  ech_pop_up_menu(menu, map, (EchPoint){100, 100});
  GtkWidget *popover = harness_find_type(map, GTK_TYPE_POPOVER);
  if (!popover)
    return;
  harness_watch(popover);
  gtk_popover_popdown(GTK_POPOVER(popover));
}

static void save_and_reopen(Walk *walk) {
  g_autofree char *path = test_scratch_path("walk.echelon");
  harness_answer_chooser(path);
  activate(walk, "save-as");
  ech_open_path(ECH_WINDOW(walk->desk->window), path);
  harness_wait_for_work(walk->desk);
  walk_answer_dialogs("discard");
  g_assert_cmpstr(ech_session_get_path(walk->desk->session), ==, path);
}

static void close_window(Walk *walk) {
  harness_watch_widgets(walk->desk->window, "Ech");
  harness_watch(walk->desk->session);
  activate(walk, "close");
  walk_answer_dialogs("discard");
  g_assert_null(walk->desk->window);
}

static void open_window(Walk *walk) {
  harness_open_window(walk->desk);
  start_over(walk);
}

static void close_and_reopen(Walk *walk) {
  close_window(walk);
  open_window(walk);
}

static const Move window_moves[] = {
    {"edit", edit, 30},
    {"solve", solve, 14},
    {"stop", stop, 6},
    {"choose a purpose", choose_purpose, 4},
    {"choose a goal", choose_goal, 8},
    {"add a limit", add_limit, 8},
    {"remove a limit", remove_limit, 4},
    {"change a figure", change_figure, 8},
    {"slide the trade-off", slide_trade_off, 3},
    {"open or close", open_or_close, 5},
    {"undo or redo", undo_or_redo, 16},
    {"flip a setting", flip_a_setting, 8},
    {"switch kind", switch_kind, 6},
    {"switch page", switch_page, 5},
    {"select", select_places, 6},
    {"context menu", show_context_menu, 2},
    {"search", search, 4},
    {"fit or show all", fit_map, 1},
    {"turn a page of the rules", turn_rule_page, 4},
    {"take the offer of a floor", take_floor_offer, 2},
    {"flip the capacities", flip_capacities, 6},
    {"flip a switch", flip_switch, 3},
    {"save and reopen", save_and_reopen, 2},
    {"start over", start_over, 2},
    {"close", close_and_reopen, 2},
    {NULL},
};

static const Move *pick_move(Walk *walk) {
  const Move *const tables[] = {window_moves, walk_data_moves, walk_output_moves};
  const Move *chosen = window_moves;
  guint total = 0;
  for (gsize i = 0; i < G_N_ELEMENTS(tables); i++)
    for (const Move *move = tables[i]; move->name; move++) {
      total += move->weight;
      chosen = walk_pick(walk, total) < move->weight ? move : chosen;
    }
  return chosen;
}

static void take_step(Walk *walk) {
  const Move *move = pick_move(walk);
  if (g_test_verbose())
    g_test_message("%d kB, then %s", (int)(heap_in_use() / 1000), move->name);
  move->take(walk);
  if (!walk->hurried && move->take != solve)
    harness_wait_for_work(walk->desk);
  if (walk->hurried && walk_pick(walk, 2))
    harness_settle();
  harness_assert_accessible(walk->desk->window);
  g_string_truncate(walk->desk->notices, 0);
}

static void assert_plan_is_costed(EchSession *session) {
  const EchPlan *plan = ech_session_get_plan(session);
  if (plan)
    g_assert_cmpfloat(ech_plan_get_outcome(plan)->objective, ==,
                      ech_evaluate(ech_session_get_problem(session), plan));
}

static gboolean has_workers(void) {
  g_autoptr(GDir) threads = g_dir_open("/proc/self/task", 0, NULL);
  for (const char *id; (id = g_dir_read_name(threads));) {
    g_autofree char *path = g_build_filename("/proc/self/task", id, "comm", NULL), *name = NULL;
    if (g_file_get_contents(path, &name, NULL, NULL) && g_str_has_prefix(name, "pool") &&
        !g_str_has_prefix(name, "pool-spawner"))
      return TRUE;
  }
  return FALSE;
}

/* Each that has drawn text holds fonts of its own, and how many are waiting for work is chance. */
static void dismiss_workers(void) {
  int most = g_thread_pool_get_max_unused_threads();
  g_thread_pool_set_max_unused_threads(0);
  WAIT_UNTIL(!has_workers());
  g_thread_pool_set_max_unused_threads(most);
}

/* Cairo keeps the last fonts that went out of use with their glyphs, and each scale of a picture
 * makes new ones. These take their place, and have no glyphs. */
static void displace_unused_fonts(void) {
  cairo_font_face_t *face = cairo_user_font_face_create();
  cairo_font_options_t *options = cairo_font_options_create();
  for (int size = 1; size <= FONTS_KEPT_BY_CAIRO; size++) {
    cairo_matrix_t scale;
    cairo_matrix_init_scale(&scale, size, size);
    cairo_scaled_font_destroy(cairo_scaled_font_create(face, &scale, &scale, options));
  }
  cairo_font_options_destroy(options);
  cairo_font_face_destroy(face);
}

/* With no window or session left, so that neither the undo history nor the map's images count. */
static gint64 measure_heap(Walk *walk) {
  close_window(walk);
  harness_wait_for_work(walk->desk);
  harness_release_session(walk->desk);
  harness_await_watched();
  harness_settle();
  dismiss_workers();
  displace_unused_fonts();
  gint64 size = heap_in_use();
  open_window(walk);
  return size;
}

/* Each part of the built-in map stays from its first use, which may come at any step. */
static void unpack_atlas(void) {
  guint count = 0;
  ech_towns_get_all(&count);
  ech_countries_get_all(&count);
  for (EchAtlasPart part = 0; part < ECH_N_ATLAS_PARTS; part++)
    ech_atlas_get_lines(part);
}

static guint number_from_environment(const char *name, guint otherwise) {
  return g_getenv(name) ? (guint)g_ascii_strtoull(g_getenv(name), NULL, 10) : otherwise;
}

static void take_walk(Desk *desk, guint n_steps, gboolean hurried) {
  g_autoptr(GRand) random = g_rand_new_with_seed(number_from_environment("ECHELON_WALK_SEED", 1));
  Walk walk = {desk, random, hurried};
  guint warm_up = MIN(n_steps / 2, STEPS_BETWEEN_MEASURES);
  gint64 warm = 0, growth = 0;
  unpack_atlas();
  start_over(&walk);
  for (guint step = 1; step <= n_steps; step++) {
    harness_reset_watchdog();
    take_step(&walk);
    assert_plan_is_costed(desk->session);
    if (step == warm_up) {
      warm = measure_heap(&walk);
      walk.n_print_dialogs = 0;
    } else if (step == n_steps || step % STEPS_BETWEEN_MEASURES == 0) {
      growth = measure_heap(&walk) - warm;
      g_test_message("Heap growth from step %u to step %u: %d kB, with %u print dialogs", warm_up,
                     step, (int)(growth / 1000), walk.n_print_dialogs);
    }
  }
  if (warm_up == STEPS_BETWEEN_MEASURES)
    g_assert_cmpint(growth, <, GROWTH_ALLOWANCE + (gint64)walk.n_print_dialogs * PRINT_DIALOG_LEAK);
}

static void test_patient_walk(Desk *desk) { take_walk(desk, PATIENT_STEPS, FALSE); }

static void test_racing_walk(Desk *desk) {
  take_walk(desk, number_from_environment("ECHELON_WALK_STEPS", RACING_STEPS), TRUE);
}

/* The map is hidden before a frame has moved the focus out of the closed menu. */
static void test_hasty_menus_are_freed(Desk *desk) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(EchProblem) problem = test_small_problem(random, ECH_PROBLEM_COVERAGE, 20);
  Walk walk = {desk, random, .hurried = TRUE};
  harness_open_problem(desk, problem);
  show_context_menu(&walk);
  gtk_widget_hide(harness_find_type(desk->window, ECH_TYPE_MAP_VIEW));
  measure_heap(&walk);
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add("/walk/patient", test_patient_walk);
  harness_add("/walk/racing", test_racing_walk);
  harness_add("/walk/hasty-menus-are-freed", test_hasty_menus_are_freed);
  return harness_run();
}
