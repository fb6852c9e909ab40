/* Every sample fits a window of 1280 by 720, in the language that LANGUAGE names. */
#include "app/harness.h"

#include <echelon/samples.h>
#include <libintl.h>

static gboolean breaks_a_word(PangoLayout *layout) {
  const char *text = pango_layout_get_text(layout);
  for (int i = 1; i < pango_layout_get_line_count(layout); i++) {
    const char *start = text + pango_layout_get_line_readonly(layout, i)->start_index;
    if (g_unichar_isalpha(g_utf8_get_char(start)) &&
        g_unichar_isalpha(g_utf8_get_char(g_utf8_prev_char(start))))
      return TRUE;
  }
  return FALSE;
}

static gboolean overflows(GtkWidget *field) {
  g_autoptr(PangoLayout) layout =
      gtk_widget_create_pango_layout(field, gtk_editable_get_text(GTK_EDITABLE(field)));
  int width = 0;
  pango_layout_get_pixel_size(layout, &width, NULL);
  return width > gtk_widget_get_width(field);
}

static gboolean note_if_cut(GtkWidget *widget, gconstpointer list) {
  PangoLayout *layout = GTK_IS_LABEL(widget) ? gtk_label_get_layout(GTK_LABEL(widget)) : NULL;
  if (layout && (pango_layout_is_ellipsized(layout) || breaks_a_word(layout)))
    g_string_append_printf((GString *)list, "%s; ", pango_layout_get_text(layout));
  if (GTK_IS_TEXT(widget) && overflows(widget))
    g_string_append_printf((GString *)list, "%s; ", gtk_editable_get_text(GTK_EDITABLE(widget)));
  return FALSE;
}

static void assert_nothing_is_cut(Desk *desk) {
  static const char *const parts[] = {"rules", "results", "palette"};
  harness_settle();
  harness_settle();
  g_autoptr(GString) cut = g_string_new(NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(parts); i++)
    if (harness_find_named(desk->window, parts[i]))
      harness_find(harness_find_named(desk->window, parts[i]), note_if_cut, cut);
  g_assert_cmpstr(cut->str, ==, "");
  g_assert_cmpint(gtk_widget_get_width(desk->window), <=, 1280);
  g_assert_cmpint(gtk_widget_get_height(desk->window), <=, 720);
  harness_assert_accessible(desk->window);
}

static void assert_needs_no_scrolling(Desk *desk, const char *part) {
  GtkWidget *scrolled =
      harness_find_type(harness_find_named(desk->window, part), GTK_TYPE_SCROLLED_WINDOW);
  GtkAdjustment *down = gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(scrolled));
  g_assert_cmpfloat(gtk_adjustment_get_upper(down), <=, gtk_adjustment_get_page_size(down));
}

static void test_samples(Desk *desk) {
  g_object_set(gtk_settings_get_default(), "gtk-font-name", "Cantarell 11", NULL);
  guint count = 0;
  const EchSample *samples = ech_samples_get(&count);
  for (guint i = 0; i < count; i++) {
    g_test_message("Sample %s", samples[i].id);
    harness_reset_watchdog();
    g_autoptr(EchProblem) problem = samples[i].build();
    harness_open_problem(desk, problem);
    assert_nothing_is_cut(desk);
    assert_needs_no_scrolling(desk, "rules");
    harness_solve(desk);
    harness_wait_for_work(desk);
    assert_nothing_is_cut(desk);
    assert_needs_no_scrolling(desk, "results");
    harness_screenshot(samples[i].id);
    GtkStack *pages = GTK_STACK(harness_find_named(desk->window, "rule_pages"));
    for (const char *const *page = (const char *const[]){"travel", "solver", NULL}; *page; page++) {
      gtk_stack_set_visible_child_name(pages, *page);
      assert_nothing_is_cut(desk);
    }
  }
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  g_autofree char *catalogues = g_test_build_filename(G_TEST_BUILT, "..", "po", NULL);
  bindtextdomain(GETTEXT_PACKAGE, catalogues);
  if (g_strcmp0(g_getenv("LANGUAGE"), "sr") == 0)
    g_assert_cmpstr(dgettext(GETTEXT_PACKAGE, "Rules"), !=, "Rules");
  harness_add("/fit/samples", test_samples);
  return harness_run();
}
