/* What people call a place. Data files keep its id. */
#pragma once

#include <echelon/plan.h>

/* The name; for a place without one "near Fresno", or far from any town "north of Tonopah"; else
 * the id. Lent for as long as the row. */
const char *ech_label_place(const EchPlaces *places, guint index);

/* By facility. Sites that would share a town are told apart, as "near Fresno (north)". */
GStrv ech_label_facilities(const EchProblem *problem, const EchPlan *plan);
/* The same for any facilities of the problem. */
GStrv ech_label_some_facilities(const EchProblem *problem, const EchFacility *facilities,
                                guint count);
/* In English, as data files are the same in every language. */
GStrv ech_label_for_data_files(const EchProblem *problem, const EchFacility *facilities,
                               guint count);

/* "Alda (2 units)", or for one unit the label alone. */
char *ech_label_units(const char *label, guint units);
