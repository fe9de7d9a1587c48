/* The rise in a link's noise temperature that another network causes: Radio Regulations, Appendix
 * 8. */
#ifndef BEAMPLAN_RADIO_APPENDIX8_H
#define BEAMPLAN_RADIO_APPENDIX8_H

/* A greater share of the link's noise temperature calls for coordination. */
#define COORDINATION_THRESHOLD 0.06

/* From the interfering transmitter to the victim's receiver. */
typedef struct {
    double density_dbw_hz; /* into the transmitting antenna */
    double transmit_dbi;   /* towards the receiver */
    double receive_dbi;    /* towards the transmitter */
    double loss_db;
} InterferingPath;

/* At the output of the receiving antenna. */
double noise_rise_k(const InterferingPath *path);

#endif
