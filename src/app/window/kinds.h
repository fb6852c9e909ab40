/* Moved: include the header below. */
#pragma once

#include "app/panels/kinds.h"
