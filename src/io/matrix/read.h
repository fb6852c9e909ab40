/* Reading a cost table into a problem, whose places may have to change to meet it. */
#pragma once

#include <echelon/import.h>
#include <echelon/roads.h>

typedef enum { ECH_IDS_UNKNOWN, ECH_IDS_OWN, ECH_IDS_ROW_NUMBERS } EchIdSource;

/* Gives the problem's places of a role the ids that pass the test most often, if their file is at
 * hand, and then says where those ids come from. */
typedef gboolean (*EchChooseIdsFunc)(EchProblem *problem, EchRole role, EchIdTest is_known,
                                     gconstpointer test_data, EchIdSource *source, gpointer data,
                                     GError **error);

typedef struct {
  const char *columns; /* as for ech_matrix_read() */
  EchUnit unit;        /* chooses among columns, and converts; plain asks for neither */
  gboolean converts;   /* to minutes or km, even if the unit is plain */
  gboolean skips_bad_cells;
  gboolean may_add_sites;      /* where the problem has none of its own */
  EchChooseIdsFunc choose_ids; /* may be NULL */
  gpointer data;
} EchMatrixRequest;

/* A copy of the problem with the table's costs. `notes` gains sentences, to g_free. */
EchProblem *ech_matrix_join(const char *path, const EchProblem *problem,
                            const EchMatrixRequest *request, GPtrArray *notes,
                            const EchMonitor *monitor, GError **error);
