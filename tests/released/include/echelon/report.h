/* Writes a project in the format that a file's extension names. No display is needed. */
#pragma once

#include <echelon/picture.h>

G_BEGIN_DECLS

typedef struct {
  const char *extension; /* with its dot */
  const char *title;     /* untranslated: show it through gettext */
  gboolean needs_plan, needs_positions;
} EchReportFormat;

/* The formats by number, and NULL after the last. */
const EchReportFormat *ech_report_format_get(guint index);

/* All zero gives the usual report. */
typedef struct {
  EchPictureOptions picture; /* `miles` and `streets` count for the PDF too */
  gboolean semicolons;       /* CSV with semicolons and decimal commas */
  GCancellable *cancellable;
} EchReportOptions;

/* Whether the extension names a format that suits the problem: ask before a long solve. */
gboolean ech_report_check(const EchProblem *problem, const char *path, GError **error);

/* A CSV file holds one table, so plan.csv is joined by plan.demand.csv or plan.shifts.csv. Returns
 * that path, or NULL for another format. */
char *ech_report_dup_second_path(const EchProblem *problem, const char *path);

/* A failure leaves no half file and spoils no old one. Road costs that are out of date are
 * refused. `options` may be NULL. */
gboolean ech_report_write(const EchProject *project, const char *path,
                          const EchReportOptions *options, GError **error);

G_END_DECLS
