/* The parts of the PDF report. Each adds itself to the pages, or nothing where it does not apply.
 */
#pragma once

#include "io/report/pdf/pages.h"
#include "model/kinds/kinds.h"
#include "render/scene.h"

#include <echelon/analysis.h>
#include <echelon/report.h>

typedef struct {
  EchPages pages;
  const EchProject *project;
  const EchProblem *problem;
  const EchPlan *plan; /* sections that need one are left out without it */
  EchReportOptions options;
  EchScene *scene;
  GStrv labels;          /* by facility; NULL without a plan */
  EchStaffing *staffing; /* NULL without rates, or when they cannot be met */
  GError *staffing_failure;
} EchPdf;

static inline gboolean ech_pdf_is_supply(const EchPdf *pdf) {
  return ech_problem_has_chains(pdf->problem);
}

/* In the problem's unit, or a dash when infinite. */
char *ech_pdf_format_distance(const EchPdf *pdf, const EchProblem *problem, double distance);
void ech_pdf_draw_scene(EchPdf *pdf, EchScene *scene, double height);

/* rules.c */
void ech_pdf_add_limits(EchPdf *pdf);
void ech_pdf_add_closures(EchPdf *pdf);
/* notes.c */
void ech_pdf_add_notes(EchPdf *pdf);
/* access.c */
void ech_pdf_add_access(EchPdf *pdf);

/* loads.c */
void ech_pdf_add_loads(EchPdf *pdf);

/* sites.c */
void ech_pdf_add_costs(EchPdf *pdf);
void ech_pdf_add_sites(EchPdf *pdf);
void ech_pdf_add_staffing(EchPdf *pdf);

/* choices.c */
void ech_pdf_add_curve(EchPdf *pdf);
void ech_pdf_add_trade_off(EchPdf *pdf);
void ech_pdf_add_scenarios(EchPdf *pdf);

/* roster.c */
void ech_pdf_add_staff(EchPdf *pdf);
void ech_pdf_add_roster(EchPdf *pdf);

/* assumptions.c */
void ech_pdf_add_assumptions(EchPdf *pdf, void (*add_rules)(EchPdf *pdf));
void ech_pdf_add_coverage_rules(EchPdf *pdf);
void ech_pdf_add_supply_rules(EchPdf *pdf);
