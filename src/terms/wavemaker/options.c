#include "terms/wavemaker/wavemaker.h"

const SGNOption SGNWavemakerOptions[] = {
    {"-sgn_wave_zone", SGN_OPTION_VALUE, "x0,x1", NULL, "the wavemaker's place; waves leave it at x1, towards +x"},
    {"-sgn_wave_type", SGN_OPTION_VALUE, "regular|jonswap|file", "regular, or file with -sgn_wave_file",
     "the waves to make"},
    {"-sgn_wave_amplitude", SGN_OPTION_VALUE, "a", NULL, "amplitude of regular waves: half their height"},
    {"-sgn_wave_period", SGN_OPTION_VALUE, "T", NULL, "period of regular waves, or peak period of a JONSWAP sea"},
    {"-sgn_wave_angle", SGN_OPTION_VALUE, "degrees", "0", "heading of regular waves, from +x towards a periodic +y"},
    {"-sgn_wave_height", SGN_OPTION_VALUE, "Hs", NULL, "significant wave height of a JONSWAP sea"},
    {"-sgn_wave_seed", SGN_OPTION_VALUE, "N", "1", "seed of a JONSWAP sea's phases"},
    {"-sgn_wave_gamma", SGN_OPTION_VALUE, "gamma", "3.3", "peak enhancement of a JONSWAP sea"},
    {"-sgn_wave_components", SGN_OPTION_VALUE, "N", "48", "number of frequencies in a JONSWAP sea"},
    {"-sgn_wave_file", SGN_OPTION_INPUT, "F.csv", NULL, "record of time and elevation to reproduce at x1"},
    {"-sgn_wave_column", SGN_OPTION_VALUE, "NAME", "the only one besides time",
     "the column of -sgn_wave_file that holds the elevation, by name or number"},
    {"-sgn_wave_ramp", SGN_OPTION_VALUE, "T", "3 periods; none for a record", "time over which the waves rise"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL},
};
