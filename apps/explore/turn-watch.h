#pragma once

// For programs that include this path. Every run has the check, so it is part of the module.

#include "referee.h"

#include "ns3/fever-turn-watch.h"
