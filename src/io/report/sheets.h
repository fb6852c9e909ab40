/* A plan as tables. Their text is lent by the problem. */
#pragma once

#include "io/gis/sheet.h"

#include <echelon/project.h>

#define ECH_DEMAND_SHEET "demand"
#define ECH_SHIFTS_SHEET "shifts"
#define ECH_SPLIT_FLOWS_SHEET "split_flows"
#define ECH_RULES_SHEET "rules"
#define ECH_NOTES_SHEET "notes"

/* Each returns an array of EchSheet. */

/* Open and closed sites, then every demand point, then the flows that capacities split. */
GPtrArray *ech_site_sheets_new(const EchProblem *problem, const EchPlan *plan);
/* The roster as a grid, then as a row a shift. */
GPtrArray *ech_roster_sheets_new(const EchProblem *problem, const EchPlan *plan);

/* Adds the supply lines, or the rings where distances are straight lines; then the lines from
 * facilities to those above them, the catchments, and the outlines of the demand and its zones. */
void ech_sheets_add_shapes(GPtrArray *sheets, const EchProblem *problem, const EchPlan *plan);
/* Adds the objective, its bound and how it was found, as one row. */
void ech_sheets_add_summary(GPtrArray *sheets, const EchProblem *problem, const EchPlan *plan);

/* Adds the goal and limits with their prices, and the notes on the data. */
void ech_sheets_add_remarks(GPtrArray *sheets, const EchProject *project, gboolean miles);
/* Whether it is one of those two or the split flows, with nothing to say. */
gboolean ech_sheet_is_needless(const EchSheet *sheet);

GPtrArray *ech_sheets_new(void);
EchSheet *ech_sheets_add(GPtrArray *sheets, const char *name, EchSheetShape shape);

/* A row is a run of these calls. The first row's run defines the columns. */
void ech_put_text(EchSheet *sheet, const char *column, const char *text);
void ech_put_taken_text(EchSheet *sheet, const char *column, char *text);
void ech_put_whole(EchSheet *sheet, const char *column, double number);
void ech_put_number(EchSheet *sheet, const char *column, double number);
void ech_put_point(EchSheet *sheet, EchPoint point);
/* Takes an array from ech_outlines_new(). */
void ech_put_outlines(EchSheet *sheet, GPtrArray *outlines);
/* Keeps the columns: a dummy row gives an empty sheet its header. */
void ech_sheet_clear_rows(EchSheet *sheet);
