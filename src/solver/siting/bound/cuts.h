/* Rows over the candidates: the budget, what the zone floors imply, and a tree's branches. */
#pragma once

#include "solver/siting/model/model.h"

/* The units of the members, times their coefficients, sum to `least` or more. Reference-counted. */
typedef struct {
  guint count;
  guint *members;
  double *coefficients;
  double least;
} EchCut;

/* With room for the members, and coefficients of 1. */
EchCut *ech_cut_new(guint count, double least);
EchCut *ech_cut_ref(EchCut *cut);
void ech_cut_unref(EchCut *cut);

/* The EchCuts that every plan within the model's limits keeps. */
GPtrArray *ech_cuts_new(const EchSitingModel *model);
