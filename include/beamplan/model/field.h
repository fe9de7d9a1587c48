/* The running interference that every beam sees on every channel, and who holds each channel. */
#ifndef BEAMPLAN_MODEL_FIELD_H
#define BEAMPLAN_MODEL_FIELD_H

#include "beamplan/model/coupling.h"

typedef struct {
    double *sums;       /* [channel][beam][layer]; in double, so that edits leave no residue */
    int *holders;       /* [channel][capacity], each list in rising order */
    int *holder_counts; /* [channel] */
    int capacity;       /* beams */
    int layers;
    int channels;
    bool vectors;
} Field;

double field_bytes(int capacity, int layers, int channels);

/* Empty. A Field is freed whether or not this succeeds. */
bool field_init(Field *field, const Coupling *coupling, int channels, bool vectors, Error *error);
void field_free(Field *field);

/* Rebuilds the lists of holders from the scenario's carriers, leaving the sums alone. */
void field_list_holders(Field *field, const Scenario *scenario);

/* Recomputes everything from the scenario's carriers. */
bool field_rebuild(Field *field, const Coupling *coupling, const Scenario *scenario, const Job *job,
                   Error *error);

/* Recomputes what one beam sees, after its column of the coupling has changed. */
void field_update_victim(Field *field, const Coupling *coupling, const Scenario *scenario,
                         int beam);

/* Accounts for a carrier that comes (`present`) or goes. */
void field_switch(Field *field, const Coupling *coupling, const Scenario *scenario, int beam,
                  int channel, bool present);

/* Gives a beam other levels, in the coupling and in the sums. */
void field_set_levels(Field *field, Coupling *coupling, const Scenario *scenario, int beam,
                      const Levels *levels);

/* As array_splice, on the sums of `count` beams. */
void field_splice(Field *field, int count, int at, int removed, int inserted);

static inline double *field_at(const Field *field, int beam, int channel)
{
    return &field->sums[((size_t)channel * (size_t)field->capacity + (size_t)beam) *
                        (size_t)field->layers];
}

static inline int *field_holders(const Field *field, int channel)
{
    return &field->holders[(size_t)channel * (size_t)field->capacity];
}

#endif
