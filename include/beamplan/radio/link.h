/* The link budget (Geniatulin, equations 2.43-2.50). */
#ifndef BEAMPLAN_RADIO_LINK_H
#define BEAMPLAN_RADIO_LINK_H

typedef struct {
    double eirp_dbw;
    double gain_dbi; /* of the receiving antenna */
    double loss_db;  /* everything but free space */
    double range_km;
    double frequency_hz;
    double noise_k;
    double bandwidth_hz;
} LinkBudget;

double path_loss_db(double range_km, double frequency_hz);
double noise_power_dbw(double noise_k, double bandwidth_hz);
double link_snr_db(const LinkBudget *budget);

#endif
