/* Fits a layout of beams, at any rotation and spacing, to a hexagonal lattice. */
#ifndef BEAMPLAN_PLANNER_PUBLISHED_LATTICE_H
#define BEAMPLAN_PLANNER_PUBLISHED_LATTICE_H

#include "beamplan/model/model.h"

/* Steps along two axes 60 degrees apart. */
typedef struct {
    int a;
    int b;
} LatticeSite;

typedef struct {
    LatticeSite *sites; /* [beam] */
    double pitch_rad;   /* the usual angle between neighbours */
} Lattice;

/* Fails, with the reason, if a beam is far from every site or shares one. Free `lattice` whether or
 * not this succeeds. */
bool lattice_fit(Lattice *lattice, const Model *model, Error *error);
void lattice_free(Lattice *lattice);

/* The sublattice of the sites that share a colour, spanned by (i, j) and its turn by 60 degrees. */
typedef struct {
    int i;
    int j;
} Cluster;

/* One shape with i*i + i*j + j*j == size; false if there is none. */
bool cluster_of_size(int size, Cluster *cluster);

/* Equal for two sites exactly when they share a colour, and below the square of the size. */
int cluster_class(Cluster cluster, LatticeSite site);

#endif
