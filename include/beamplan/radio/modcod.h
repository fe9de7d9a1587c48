/* Modulation and coding schemes, and the rate that a SINR earns. */
#ifndef BEAMPLAN_RADIO_MODCOD_H
#define BEAMPLAN_RADIO_MODCOD_H

enum { MODCOD_NAME_SIZE = 32, MAX_MODCODS = 128 };

typedef enum { MODCODS_QPSK, MODCODS_DVBS2, MODCODS_DVBS2X, MODCODS_TABLE } ModcodSet;

typedef struct {
    char name[MODCOD_NAME_SIZE]; /* padded with zeros */
    double esn0_db;
    double bits_per_symbol;
} Modcod;

/* The schemes worth using, in rising order of both threshold and efficiency. */
typedef struct {
    Modcod steps[MAX_MODCODS];
    int count;
} ModcodLadder;

/* `own` holds the schemes of MODCODS_TABLE, in any order, and is otherwise ignored. */
void modcod_ladder(ModcodLadder *ladder, ModcodSet set, const Modcod *own, int own_count);

/* The most efficient scheme that closes at `sinr_db`, or NULL. */
const Modcod *modcod_best(const ModcodLadder *ladder, double sinr_db);

#endif
