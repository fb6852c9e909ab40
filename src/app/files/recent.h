/* Moved: include the header below. */
#pragma once

#include "app/recent.h"
