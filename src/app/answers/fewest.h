/* Finds the fewest facilities that cover a chosen share of the people, and adopts that plan. */
#pragma once

#include "app/session/session.h"

#include <echelon/analysis.h>

/* `levels` is the drop-down that says which level's count varies. */
GtkWidget *ech_fewest_row_new(EchSession *session, GtkDropDown *levels);

/* Makes a point's counts and plan the project's, as one undo step. */
void ech_adopt_point(EchSession *session, const EchCurvePoint *point);
