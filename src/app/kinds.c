#include "app/kinds.h"

static const EchKindLook looks[ECH_N_PROBLEM_KINDS] = {
    [ECH_PROBLEM_COVERAGE] = {.icon = "find-location-symbolic", .view = "map", .has_tables = TRUE},
    [ECH_PROBLEM_SUPPLY] = {.icon = "send-to-symbolic", .view = "map", .has_tables = TRUE},
    [ECH_PROBLEM_WORKFORCE] = {.icon = "system-users-symbolic", .view = "week"},
};

const EchKindLook *ech_kind_get_look(EchProblemKind kind) { return &looks[kind]; }
