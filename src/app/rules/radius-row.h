/* A radius of coverage, as a slider with an entry. A drag previews, and makes one undo step. */
#pragma once

#include "app/session/session.h"

typedef enum { ECH_RADIUS_R1, ECH_RADIUS_T1, ECH_RADIUS_R2, ECH_N_RADII } EchRadiusId;

#define ECH_TYPE_RADIUS_ROW (ech_radius_row_get_type())
G_DECLARE_FINAL_TYPE(EchRadiusRow, ech_radius_row, ECH, RADIUS_ROW, GtkListBoxRow)

GtkWidget *ech_radius_row_new(EchSession *session, EchRadiusId radius);
