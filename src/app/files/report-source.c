#include "app/files/report-source.h"

#include "app/settings.h"
#include "io/roads/whole-costs.h"

EchReportSource ech_report_source_take(EchWindow *window) {
  EchSession *session = ech_window_get_session(window);
  EchRoads *roads = ech_session_get_roads(session);
  GSettings *settings = ech_settings();
  EchReportSource source = {
      ech_session_edit(session), roads ? ech_roads_ref(roads) : NULL,
      .options = {
          .picture.width = g_settings_get_int(settings, ECH_SETTING_PICTURE_WIDTH),
          .picture.height = g_settings_get_int(settings, ECH_SETTING_PICTURE_HEIGHT),
          .picture.miles = ech_settings_use_miles(),
          .semicolons = g_settings_get_boolean(settings, ECH_SETTING_DECIMAL_COMMAS),
      }};
  g_autofree char *title = ech_window_dup_project_name(window);
  ech_project_set_title(source.project, title);
  return source;
}

void ech_report_source_complete(EchReportSource *source) {
  if (!source->roads)
    return;
  source->streets = ech_roads_as_streets(source->roads);
  source->options.picture.streets = &source->streets;
  g_autoptr(EchProject) project = source->project;
  source->project = ech_project_with_whole_trips(project, source->roads, NULL);
}

void ech_report_source_clear(EchReportSource *source) {
  g_clear_pointer(&source->project, ech_project_unref);
  g_clear_pointer(&source->roads, ech_roads_unref);
}
