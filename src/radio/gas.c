#include "beamplan/radio/gas.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"

/* The Recommendation's variables. */
typedef struct {
    double ghz;
    double rp; /* pressure, over 1013 hPa */
    double rt; /* 288 K, over the temperature */
    double rho;
} Conditions;

typedef struct {
    double ghz;
    double strength;
    double cooling; /* how the strength changes with temperature */
    double width;
    double shape_ghz; /* 0 if the line has no shape factor */
} VapourLine;

static const VapourLine vapour_lines[] = {
    {22.235, 3.98, 2.23, 9.42, 22}, {183.31, 11.96, 0.7, 11.14, 0}, {321.226, 0.081, 6.44, 6.29, 0},
    {325.153, 3.66, 1.6, 9.22, 0},  {380, 25.37, 1.09, 0, 0},       {448, 17.4, 1.46, 0, 0},
    {557, 844.6, 0.17, 0, 557},     {752, 290, 0.41, 0, 752},
};

/* Stands for the continuum, and has a width of its own. */
static const VapourLine far_line = {1780, 83328, 0.99, 0, 1780};

LatitudeZone latitude_zone(double lat_deg)
{
    return fabs(lat_deg) < 22.5 ? ZONE_LOW : fabs(lat_deg) <= 45 ? ZONE_MID : ZONE_HIGH;
}

Air driest_air(LatitudeZone zone)
{
    /* P.835's low-latitude and winter profiles; the first with 10 g/m3 for its yearly 19.65. */
    static const Air airs[ZONE_COUNT] = {
        {1012.03, 27.27, 10}, {1018.86, -0.43, 3.47}, {1010.88, -15.72, 1.23}};
    return airs[zone];
}

static double xi(const Conditions *at, double a, double b, double c, double d)
{
    return pow(at->rp, a) * pow(at->rt, b) * exp(c * (1 - at->rp) + d * (1 - at->rt));
}

static GasLayer oxygen_layer(const Conditions *at)
{
    const double f = at->ghz;
    const double xi1 = xi(at, 0.0717, -1.8132, 0.0156, -1.6515);
    const double xi2 = xi(at, 0.5146, -4.6368, -0.1921, -5.7416);
    const double xi3 = xi(at, 0.3414, -6.5851, 0.2130, -8.5854);
    const double debye =
        7.2 * pow(at->rt, 2.8) / (f * f + 0.34 * square(at->rp) * pow(at->rt, 1.6));
    const double wing = 0.62 * xi3 / (pow(54 - f, 1.16 * xi1) + 0.83 * xi2);
    /* The terms for the lines at 60 and 118 GHz are negligible here. */
    const double t3 = 0.0114 * f / (1 + 0.14 * pow(at->rp, -2.6)) *
                      (-0.0247 + 1e-4 * f + 1.61e-6 * f * f) /
                      (1 - 0.0169 * f + 4.1e-5 * f * f + 3.2e-7 * f * f * f);
    return (GasLayer){.db_km = 1e-3 * square(f * at->rp) * (debye + wing),
                      .height_km = 6.1 * (1 + t3) / (1 + 0.17 * pow(at->rp, -1.1))};
}

static double line_term(const Conditions *at, const VapourLine *line, double eta)
{
    const double f = at->ghz;
    const double shape =
        line->shape_ghz > 0 ? 1 + square((f - line->shape_ghz) / (f + line->shape_ghz)) : 1;
    return line->strength * eta * exp(line->cooling * (1 - at->rt)) * shape /
           (square(f - line->ghz) + line->width * square(eta));
}

static GasLayer vapour_layer(const Conditions *at)
{
    const double f = at->ghz;
    const double eta1 = 0.955 * at->rp * pow(at->rt, 0.68) + 0.006 * at->rho;
    const double eta2 = 0.735 * at->rp * sqrt(at->rt) + 0.0353 * pow(at->rt, 4) * at->rho;
    double sum = line_term(at, &far_line, eta2);
    for (int i = 0; i < COUNT_OF(vapour_lines); i++) {
        sum += line_term(at, &vapour_lines[i], eta1);
    }
    const double s = 1.013 / (1 + exp(-8.6 * (at->rp - 0.57)));
    return (GasLayer){.db_km = 1e-4 * f * f * pow(at->rt, 2.5) * at->rho * sum,
                      .height_km = 1.66 * (1 + 1.39 * s / (square(f - 22.235) + 2.56 * s) +
                                           3.37 * s / (square(f - 183.31) + 4.69 * s) +
                                           1.58 * s / (square(f - 325.1) + 2.89 * s))};
}

bool atmosphere_init(Atmosphere *atmosphere, Air air, double frequency_hz, Error *error)
{
    const Conditions at = {.ghz = frequency_hz / 1e9,
                           .rp = air.pressure_hpa / 1013,
                           .rt = 288 / (273 + air.temperature_c),
                           .rho = air.vapour_g_m3};
    if (!(at.ghz >= 1 && at.ghz <= 40)) {
        return FAIL(error, "the gas model (P.676) holds from 1 to 40 GHz, not at %g GHz", at.ghz);
    }
    *atmosphere = (Atmosphere){oxygen_layer(&at), vapour_layer(&at)};
    return true;
}

double gas_layer_db(GasLayer layer, double elevation_deg)
{
    const double elevation_rad = to_rad(elevation_deg);
    if (elevation_deg >= 5) {
        return layer.db_km * layer.height_km / sin(elevation_rad);
    }
    /* The Recommendation's inclined path, with its upper end taken to infinity. */
    const double x = tan(elevation_rad) * sqrt(EFFECTIVE_EARTH_RADIUS_KM / layer.height_km);
    return layer.db_km * sqrt(EFFECTIVE_EARTH_RADIUS_KM * layer.height_km) /
           (cos(elevation_rad) * (0.661 * x + 0.339 * sqrt(x * x + 5.51)));
}

double gas_attenuation_db(const Atmosphere *atmosphere, double elevation_deg)
{
    return gas_layer_db(atmosphere->oxygen, elevation_deg) +
           gas_layer_db(atmosphere->vapour, elevation_deg);
}
