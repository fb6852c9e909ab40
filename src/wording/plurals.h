#pragma once

/* Marks a singular and its plural for the catalogue, in a table that g_dngettext() reads later. */
#define NN_(one, several) one, several
