/// Small files in HYDRUS-1D's and CXTFIT's formats, which the tests change one piece at a time.
#pragma once

#include <string>

namespace seepline::test {

/// Two soils under weather, with roots and one solute. Labels are skipped by count, so these are short.
inline const std::string selector_sample = R"(Pcp_File_Version=4
*** A
Heading
A plot: 'north'
Units
cm
days
mg
lWat lChem lTemp lSink lRoot lShort lWDep lScreen lVariabBC lEquil lInverse
t t f t f t f f t t f
lSnow lHP1 lMeteo lVapor lActRSU lFluxes lIrrig
f f f f f t f
NMat NLay CosAlpha
2 1 1
*** B
MaxIt TolTh TolH
10 0.001 1
TopInf WLayer KodTop InitCond
t f -1 f
BotInf qGWLF FreeD SeepF KodBot DrainF hSeep
f f t f -1 f 0
hTab1 hTabN
1e-006 1d4
Model Hysteresis
0 0
thr ths Alfa n Ks l
0.078 0.43 0.036 1.56 24.96 0.5
0.05 0.38 0.06 2.1 80 0.5
*** C
dt dtMin dtMax DMul DMul2 ItMin ItMax MPL
0.001 1e-5 1 1.3 0.7 3 7 3
tInit tMax
10 16
lPrintD nPrintSteps tPrintInterval lEnter
f 1 1 f
TPrint
11 13
20
*** F
Epsi lUpW lArtD lTDep cTolA cTolR MaxItC PeCr NS lTort iBacter lFiltr
0.5 f f f 0 0 1 2 1 t 0 f
iNonEqul lWatDep lDualNEq lInitM lInitEq lTort lDummy
0 f f f f f t
Bulk.d. DisperL. Frac ThImob
1.4 3 1 0
1.6 2 1 0
DifW DifG
1.2 0
Ks Nu Beta Henry SnkL1 SnkS1 SnkG1 SnkL1' SnkS1' SnkG1' SnkL0 SnkS0 SnkG0 Alfa
0.2 0 1 0 0.05 0.01 0 0 0 0 0 0 0 0
0, 0, 1, 11*0
kTopSolute SolTop kBotSolute SolBot
-1 7 0 0
tPulse
12
*** G
Model cRootMax OmegaC
0 0.5 1
P0 P2H P2L P3 r2H r2L
-10 -120 -600 -8000 0.5 0.1
POptm
-25 -25
Solute Reduction
f
*** END
)";

/// Nodes 2 to 4 and 7 to 10 are left out.
inline const std::string profile_sample = R"(Pcp_File_Version=4
1
a fixed point
11 1 1 x h Mat Lay Beta Axz Bxz Dxz Temp Conc
1 5 -200 1 1 1 1 1 1 20 0
5 -15 -180 1 1 0 1 1 1 20 0
6 -20 -175 2 1 0 1 1 1 20 1
11 -45 -150 2 1 0 1 1 1 20 1
1
4
)";

inline const std::string atmosphere_sample = R"(Pcp_File_Version=4
*** I
MaxAL
2
DailyVar SinusVar lLAI lBCCycles lInterc lDummy
f f f f f t
hCritS
3
tAtm Prec rSoil rRoot hCritA rB hB hT tTop tBot Ampl cTop cBot
11 0 0.2 0.4 15000 -0.1 -20 -5 0 0 0 0 0
12.5 4 0.1 0.2 0 -0.2 -30 -6 0 0 0 2 0
16 0.05 0.3 0.3 9000 -0.2 -30 -6 0 0 0 2 0
end
)";

/// A pulse through two phases, with decay.
inline const std::string cxtfit_sample = R"(1
*** A
A pulse
of dye
INVERSE MODE NREDU
0 2 1
MODC ZL
3 20
*** C
V D R Beta omega Mu1 Mu2
10 4 2.5 0.6 0.8 0.1 0.05
*** D
MODB
3
2 1.5
*** E
MODI
0
*** F
MODP
0
*** H
NZ DZ ZI NT DT TI MPRINT
1 0 20 12 1 1 1
)";

}  // namespace seepline::test
