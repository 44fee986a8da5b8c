#include "support/case.h"

#include "parameters/prm_reader.h"
#include "parameters/registry.h"

#include <heaviside/base/parallel.h>
#include <heaviside/parameters/curve.h>
#include <heaviside/problem/drive.h>
#include <heaviside/problem/material.h>

#include <unistd.h>

#include <fstream>

namespace heaviside::test
{
namespace
{
struct Sample
{
  std::string text;
  Settings settings;
  /// Words of the warning or of the refusal. Without them, the file must be read in silence.
  std::string words;
};

/// Each has a name of its own, since a warning is only given once.
struct ScratchFile
{
  explicit ScratchFile(const std::string &text)
  {
    static int count = 0;
    path = testing::TempDir() + "curve_" + std::to_string(getpid()) + "_" + std::to_string(++count);
    std::ofstream(path) << text;
  }
  ~ScratchFile() { std::remove(path.c_str()); }

  std::string path;
};

/// A setting that begins with "../" belongs to the enclosing section.
template <typename Family>
std::unique_ptr<Family> create(const Sample &sample, const Settings &model)
{
  const ScratchFile file(sample.text);
  Section root;
  for (const std::string &setting : model + sample.settings + Settings{"Curve file=" + file.path})
    apply_override(setting.rfind("../", 0) == 0 ? setting.substr(3) : "plugin/" + setting, root);
  return create_model<Family>(Parameters(root).subsection("plugin"));
}

template <typename Family>
void expect_values(const std::vector<Sample> &samples, const Settings &model,
                   const std::function<void(const Family &)> &check)
{
  for (const Sample &sample : samples)
  {
    SCOPED_TRACE(sample.text);
    std::unique_ptr<Family> plugin;
    testing::internal::CaptureStderr();
    EXPECT_NO_THROW(plugin = create<Family>(sample, model));
    const std::string warnings = testing::internal::GetCapturedStderr();
    EXPECT_TRUE(parallel::rank() > 0 ||
                (sample.words.empty() ? warnings.empty() : warnings.find(sample.words) != std::string::npos))
        << warnings;
    if (plugin)
      check(*plugin);
  }
}

template <typename Family>
void expect_refusals(const std::vector<Sample> &samples, const Settings &model)
{
  for (const Sample &sample : samples)
    EXPECT_TRUE(fails([&] { create<Family>(sample, model); }, sample.words)) << sample.text;
}

/// Every sample rises in a straight line from 0 to 5 at 10 µs.
void expect_ramps(const std::vector<Sample> &samples)
{
  expect_values<Waveform>(samples, {"Model=table"},
                          [](const Waveform &waveform)
                          {
                            EXPECT_NEAR(waveform.value(4e-6), 2, 1e-9);
                            EXPECT_NEAR(waveform.value(1e-5), 5, 1e-9);
                          });
}

/// Every sample has 1.5 T at 1000 A/m.
void expect_steels(const std::vector<Sample> &samples)
{
  expect_values<Material>(samples, {"Model=bh curve"},
                          [](const Material &material)
                          {
                            MaterialPoint point;
                            point.flux_density = 1.5;
                            EXPECT_NEAR(1.5 / (constants::vacuum_permeability * material.relative_permeability(point)),
                                        1000, 0.1);
                          });
}

TEST(curves, oscilloscopes)
{
  expect_ramps({
      // Rigol
      {"X,CH1,Start,Increment,\nSequence,Volt,0.000000e+00,5.000000e-06\n0,0.00e+00,\n1,2.50e+00,\n2,5.00e+00,\n"},
      {"X,CH1,CH2,Start,Increment,\nSequence,mV,Volt,-5e-06,5e-06\n0,0,1,\n1,0,1,\n2,2500,1,\n3,5000,1,\n"},
      {"X;CH1;Start;Increment\nSequence;Volt;0,0;5,0e-6\n0;0\n1;2,5\n2;5\n"},
      {"X,CH1,Start,Increment\n0,0.0,0,5e-6\n1,2.5\n2,5.0\n"},
      {"CH1V,CH2V,t0 =0.0e+00, tInc = 5.0e-06,\n0.0,1.0,,\n2.5,1.0,,\n5.0,1.0,,\n"},
      {"CH1V,t0 = 0s, tInc = 5us\n0.0,\n2.5,\n5.0,\n"},
      {"Time(s),CH1mV,CH2V\n0,0,1\n1e-5,5000,1\n"},
      // Tektronix
      {"Record Length,3,,0.0,0.0,\nSample Interval,5e-06,,0.000005,2.5,\nSource,CH1,,0.00001,5.0,\n"},
      {"\"Record Length\",3,\"Points\",0,0\n\"Vertical Units\",kV,,5e-6,2.5e-3\n,,,1e-5,5e-3\n"},
      {"Model,MSO58\nFirmware Version,1.30\n\nHorizontal Units,S,\nSample Interval,1e-05\nGating,0.0% to 100.0%\n"
       "Probe Attenuation,10,10\nVertical Units,V,mV\nLabel,,\nTIME,CH1,CH2\n0,1,0\n1e-5,1,5000\n",
       {"Value column=CH2"}},
      // Keysight
      {"x-axis,1,2\nsecond,Volt,Volt\n0.0E+00,+0.0E+00,+1.0E-01\n+10.0E-06,+5.0E+00,+3.0E-01\n"},
      {"x-axis,1,2\nsecond,Volt,Volt\n-1E-06,,\n0.0E+00,1,0\n+10.0E-06,1,5\n11E-06,,\n", {"Value column=ch2"}},
      {"x-axis,1\n0,0\n1e-5,5\n"},
      {"Revision:,0\nPoints:,3\nXInc:,5e-6\nXOrg:,0\nXUnits:,Second\nYUnits:,Volt\nData:,\n0\n2.5\n5\n"},
      // LeCroy
      {"LECROYHDO9404,30152,Waveform\nSegments,1,SegmentSize,2\nSegment,TrigTime,TimeSinceSegment1\n"
       "#1,28-Dec-2020 13:34:10,0\nTime,Ampl\n0,0\n1e-005,5\n"},
      // Siglent
      {"Record Length,Analog:2\nSample Interval,CH1:0.00001 CH2:0.00001\nVertical Units,CH1:V CH2:V,,\n"
       "Vertical Scale,CH1:0.05 CH2:0.10,,\nSource,CH1,CH2\nSecond,Volt,Volt\n0.0,0.0,1.0\n0.00001,5.0,1.0\n"},
      {"Record Length,2,,Source,CH1\nSample Interval,1e-5,,Second,mV\nVertical Scale,1,,0,0\n,,,1e-5,5000\n"},
      {"Horizontal Units,us\nVertical Scale,CH1:+2.0E+00\nSource,CH1\nSecond,Value\n0,0\n1e-5,5\n"},
      // PicoScope
      {"Time,Channel A,Channel B\n(us),(mV),(V)\n\n0.0,0.0,1.0\n10.0,5000.0,1.0\n"},
      {"Zeit;Kanal A\n(ms);(V)\n\n0,000;0,0\n0,010;5,0\n"},
      // Loggers
      {"nr,time,ch1,ch2\n0,0,0,1\n1,1e-5,5,2\n"},
      {",t_us,u_kV\n0,0,0\n1,10,0.005\n"},
      {"Date,Time (us),Value\n2024-01-31,0,0\n2024-01-31,10,5\n"},
      {"X0\t0.0\nDelta_X\t5e-6\nX_Value\tVoltage\tComment\n0\t0\n5e-6\t2.5\n1e-5\t5\n"},
      {"Time interval (us),5\nSample,Volt\n0,0\n1,2.5\n2,5\n"},
      {"CH0,CH1\n0,0\n1e-5,5\n", {}, "no heading names the time"},
      {"dt = 2,5 us\nIndex;U\n0;0\n4;5\n"},
      {"0\n2,5\n5\n", {"Sample interval=5e-6", "Decimal mark=comma"}},
      {"# Sample rate: 200 kHz\n0\n2.5\n5\n"},
      {"Sample,CH1\n1,0\n2,2.5\n3,5\n", {"Sample interval=5e-6"}},
      {"0\n2.5\n5\n", {"Sample interval=5e-6"}},
      {"Sample,CH1\n0,0\n1,2.5\n2,5\n", {"Time unit=5 us"}},
  });
}

TEST(curves, spice_programs)
{
  expect_ramps({
      {"time\tV(out)\n0.000000000000000e+000\t0.000000e+000\n1.000000000000000e-005\t5.000000e+000\n"},
      {"time\tV(n001,n002)\tI(R1)\nStep Information: R=1K  (Run: 1/1)\n0\t0\t1\n1e-5\t5\t1\n"},
      {"Time,V(a)-V(b),V(ms)\n0,0,1\n1e-5,5,1\n"},
      {"time v(a) time v(b)\n0 0 0 1\n1e-5 5 1e-5 1\n", {"../Voltage=1"}},
      {"time,V(x10:n1)\n0,0\n1e-5,5\n"},
      {"time V(mv)\n0 0\n1e-5 5\n", {}, "taken for a node"},
      {"time\tI(R1)\tV(out)\n0\t1\t0\n1e-5\t1\t5\n", {"../Voltage=1"}},
      {"time\tV(out)\tIx(U1:a)\n0\t1\t0\n1e-5\t1\t5\n", {"Value column=Ix(U1:a)"}},
      {"time\tV(out)\tI(R1)\n0\t1\t0\n1e-5\t1\t5\n", {"../Current=1"}},
      {"0 0\n10u 5\n"},
      {"* A comment\n0 0 ; another\n0.01M 5000m\n"},
      {"0s 0V\n10US 0.000005MEG\n"},
      {"0, 0\n10us, 5000mV\n"},
      {"0 0\n+5u 2.5\n+5u 5\n"},
      {"0 0\n+5e-6 2.5\n+5e-6 5\n", {}, "counted from the row before"},
      {"0 0 5u 2.5 10u 5\n"},
      {"(0, 0)\n(10u, 5)\n"},
      {" TIME  V(2)\n\n 0.000E+00  0.000E+00\n 1.000E-05  5.000E+00\n\n JOB CONCLUDED\n"},
      {"V1 in 0 PWL(0 0 5u 2.5\n+ 10u 5)\n"},
      {"0.0 0.0 0.0 1.0\n1e-5 5.0 1e-5 2.0\n"},
      {"  circuit\n  Transient Analysis  Mon Jan  1 10:00:00  2024\n------\nIndex   time            v(out)\n------\n"
       "0\t0.0e+00\t0.0e+00\t\n1\t5.0e-06\t2.5e+00\t\n\f\nIndex   time            "
       "v(out)\n------\n2\t1.0e-05\t5.0e+00\t\n"},
  });
}

TEST(curves, no_unit_of_a_heading_is_dropped)
{
  for (const std::string heading : {"Time (us),Channel 1 (mV)",
                                    "Time (usec),millivolts",
                                    "\"Time [us]\",\"NodeVoltage(in) [mV]\"",
                                    "t/µs,U/mV",
                                    "time_us,voltage_mv",
                                    "timeUs,UmV",
                                    "Time in microseconds,Voltage in mV",
                                    "t (1e-6 s),U (10⁻³ V)",
                                    "us,mV",
                                    "t,I\nμs,mA",
                                    "Time (us) Channel 1 (mV)",
                                    "% Time (us)   Electric potential (mV), Point: (0, 0)",
                                    "t us I mA",
                                    "# Units: us, mV\ntime,value",
                                    "All times in us\nSurge (mV)",
                                    "Time（us）,I(mA)",
                                    "Time (US),Voltage (mV)",
                                    "Run 3 of 10 kV, 2024-01-31\nt [us],x [mV]",
                                    "t [us],U [mV]\n# checked",
                                    "Time us,Probe 2 mVdc",
                                    "t/мкс,U/мВ",
                                    "Elapsed us,Reading mV",
                                    "Elapsed us Reading mV",
                                    "# t in us, V in mV\nt,V",
                                    "Time,Voltage # us, mV",
                                    "Time, us,Voltage, mV",
                                    "us,mV\nTime,Voltage",
                                    "Time,Voltage\nus,mV\n,CH1\n,raw\n,x1\n,CH1",
                                    "t/us,B/mT",
                                    "Time <us>,Strom/mA"})
    expect_ramps({{heading + "\n0,0\n10,5000\n"}});
  expect_ramps({{"TIME (US),VOLTAGE (KV)\n0,0\n10,0.005\n"},
                {"TIME (MS),VOLTAGE (MV)\n0,0\n0.01,5000\n", {}, "set 'Value unit'"},
                {"TIME (MS),VOLTAGE (MV)\n0,0\n0.01,5e-6\n", {"Value unit=MV"}},
                {"TimeUS,VoltageMV\n0,0\n10,5000\n", {}, "set 'Value unit'"},
                {"Time (ms),Voltage (MV)\n0,0\n0.01,5e-6\n"},
                {"Time (min),Current (MA)\n0,0\n1,30\n"},
                {"Time,Voltage,Unit\n0,0,V\n1e-5,5000,mV\n"},
                {"0,0,V\n1e-5,5000,mV\n"},
                {"t,U,I\n[us] [mV] [A]\n0,0,1\n10,5000,1\n"},
                {"U [kV];t [µs]\n0;0\n0,005;10\n"},
                {"0,0\n10,5000\n", {"Time unit=us", "Value unit=mV"}},
                {"t (ticks),U (div)\n0,0\n4,10\n", {"Time unit=2.5 us", "Value unit=0.5"}},
                {"t (ms),U\n0,0\n10,5\n", {"Time unit=us"}, "overrides"}});
  for (const std::string heading :
       {"Time (days),U", "t,U (W)", "t,U/furlong", "time_days,U", "t,U_GV", "t,Level %", "t,U mVrms", "t,U [mV/div]",
        "t,U (mV) x1000", "t,U\ns,furlong", "Horizontal Units,Hz\nx,y", "t,V(dB)", "Dauer (Tage),Wert (W)"})
    expect_refusals<Waveform>({{heading + "\n0,0\n10,5\n", {}, "unknown unit"}}, {"Model=table"});
}

TEST(curves, titles_and_further_columns_change_nothing)
{
  for (const std::string title :
       {"Voltage pulse", "Current vs time", "2024 data", "Pulse of 10 kV", "Surge 8/20 us, up to 10 kA",
        "Range (mV): 200", "2", "Sample Interval,1e-5", "# Measured voltage, from the lab (2019)", "sep=,"})
    expect_ramps({{title + "\n0 0\n1e-5 5\n"}, {title + "\n0,0\n1e-5,5\n"}, {title + "\nus,mV\n0,0\n10,5000\n"}});
  for (const std::string heading : {"t/s,B/T", "X Value,Y Value", "Time,Voltage at 50 Hz", "time,CH1 (filtered)"})
    expect_ramps({{heading + "\n0,0\n1e-5,5\n"}});
  expect_ramps({{"Time Current (A) as measured\n0 0\n1e-5 5\n"},
                {"Reading mV,Elapsed us\n0,0\n5000,10\n"},
                {"0.0,0.0,1.0\n1e-5,5.0,0.0\n"},
                {"0,0,at rest\n1e-5,5,\"high, flat\"\n"},
                {"Remarks,Value,Time\nchecked,0,0\nchecked,5,1e-5\n"},
                {"time,Temperature (°C),Voltage (V)\n0,20,0\n1e-5,21,5\n"},
                {"time,out,Voltage (V)\n0,1,0\n1e-5,1,5\n", {}, "set 'Value column'"},
                {"1,0,0\n2,5,1e-5\n", {"Time column=3", "Value column=2"}},
                {"\t0\t\t0\n1e-5\t5\n"},
                {"t,U\n0,0\n1e−5,5\nTotal,5\n"},
                {"```csv\n0,0\n1.0D-05,５\n```\n"},
                {"t (us),U (mV)\n0 us,0\n1,500\n10 us,\"5,000.0\"\n"},
                {"t (us);U (mV)\n0;0\n0,5;250\n10;5.000\n"},
                {"t (us);U (mV)\n0;0\n10;5 000\n"},
                {"t (us);U (mV)\n0;0\n10;5.000\n", {"Decimal mark=comma"}},
                {"t (us),U\n0,0\n2,1\n10,\"5,000\"\n", {}, "set 'Decimal mark'"}});
}

TEST(curves, a_damaged_row_is_refused)
{
  for (const std::string row : {"n/a,0", "O,0", "I,0", "0,abc", "0,", ",0", "0", "about 0,0", "0.0.0,0", "NaN,NaN",
                                "#N/A,0", "0,#DIV/0!", "0,1O", "O,O"})
    expect_refusals<Waveform>({{row + "\n1,2\n2,3\n", {}, ":1: expected two plain numbers"},
                               {"time,voltage\n" + row + "\n1,2\n2,3\n", {}, ":2: expected two plain numbers"}},
                              {"Model=table"});
  expect_refusals<Waveform>({{"time,voltage\nzero,0\n1,2\n2,3\n", {}, ":2: expected"},
                             {"t,U,I\n0,,1\n1,2,1\n2,3,1\n", {}, ":2: expected"},
                             {"0,0\n1,2\nx,3\n", {}, ":3: expected"},
                             {"0,0\n1,2\n2,\n", {}, ":3: expected"},
                             {"0,0\nlost\n2,3\n", {}, ":2: expected"}},
                            {"Model=table"});
  expect_ramps({{"zero,0\n0,0\n1e-5,5\n", {}, ":1: 'zero,0' is passed over"},
                {"t,U\nzero,zero\n0,0\n1e-5,5\n", {}, ":2: 'zero,zero' is passed over"}});
}

TEST(curves, what_is_ambiguous_names_its_parameter)
{
  expect_refusals<Waveform>(
      {{"Index,CH1\n0,0\n1,5\n", {}, "set 'Sample interval'"},
       {"X,CH1,Start,Increment\nNo,Volt,0,5e-O6\n0,0\n1,5\n", {}, ":1: the start or the interval"},
       {"CH1,CH2\n1,0\n0,5\n", {}, "set 'Sample interval'"},
       {"0.1\n0.2\n0.3\n", {}, "set 'Sample interval'"},
       {"0,0.0,0.0\n1,1e-5,5.0\n", {}, "set 'Time column'"},
       {"0,0,0,0\n0,5,1,5\n", {}, "semicolons"},
       {"t,U\n0.0,500\n0.1,1,000\n", {}, "semicolons"},
       {"0.0 0 0.1 1\n0.2 1 0.3 0\n", {}, "PWL("},
       {"0.5;0\n1,5;1\n", {}, "set 'Decimal mark'"},
       {"Vertical Units,CH1:V CH2:mV\nTime,CH1,CH2\n0,0,0\n1,1,1\n", {}, "set 'Value unit'"},
       {"t (ms),U\n0,0\n10u,5\n", {}, "no unit of the time in ms"},
       {"time V(a)\nStep Information: 1\n0 0\n1 1\nStep Information: 2\n0 0\n", {}, "export one step"},
       {"t,CH1\n0,0\n1,5\n", {"Value column=CH2"}, "column 2 'CH1'"},
       {"0,0\n1,5\n", {"Time unit=V"}, "'Time unit' cannot be 'V'"}},
      {"Model=table"});
}

TEST(curves, a_repeated_time_is_a_jump)
{
  expect_values<Waveform>(
      {{"0 1\n0 0\n2 0\n2 5\n2 5\n4 5\n4 7\n"}, {"4 7\n4 5\n2 5\n2 0\n0 0\n0 1\n"}}, {"Model=table"},
      [](const Waveform &waveform)
      {
        for (const auto &[time, value] : {std::pair(0., 1.), {1e-9, 0}, {2, 0}, {2 + 1e-9, 5}, {4, 5}, {4 + 1e-9, 7}})
          EXPECT_EQ(waveform.value(time), value) << time;
        EXPECT_EQ(waveform.corners(10), (std::vector<double>{0, 2, 4}));
      });
}

TEST(curves, an_edge_before_the_trigger_is_shifted_or_warned_of)
{
  expect_ramps({{"-4e-6,0\n6e-6,5\n", {"Delay=4e-6"}},
                {"1e-3,0\n1.01e-3,5\n", {"Delay=-1e-3"}},
                {"-1e-5,-5\n1e-5,5\n", {}, "set 'Delay = 1e-05'"},
                {"-1e-5,-5\n1e-5,5\n", {"Delay=0"}},
                {"-2e-6,0.1\n-1e-6,-0.1\n0,0\n1e-5,5\n"}});
}

TEST(curves, material_databases)
{
  for (const std::string heading :
       {"\"H (A_per_meter)\" \t\"B (tesla)\"", "h_a_per_m\tb_tesla", "H [A m⁻¹]\tB [Wb/m²]", "H (A/M)\tB (TESLA)",
        "H\tB\nAt/m\tT", "% Magnetic field norm (A/m)   Magnetic flux density norm (T)", "Field strength Flux density",
        "H-B curve\nH, B", "Magnetizing force\tMagnetic field (T)", "Feldstärke\tFlussdichte", "Steel 1010\nH\tB(H)"})
    expect_steels({{heading + "\n0\t0\n100\t1\n1000\t1.5\n"}});
  for (const std::string title : {"Steel M", "M19 steel", "Magnetization curve", "Field data", "Permeability test",
                                  "Grade M 400, lot J", "Sample G", "B-H curve"})
    expect_steels(
        {{title + "\n1 100\n1.5 1000\n"}, {title + "\n1,100\n1.5,1000\n"}, {title + "\nA/m,T\n100,1\n1000,1.5\n"}});
  expect_steels({{"B_T,H_kApm\n0,0\n1,0.1\n1.5,1\n"},
                 {"B (MT),H (KA/M)\n1000,0.1\n1500,1\n"},
                 {"# B in kG and H in Oe\n10 1\n15 12.5664\n"},
                 {"B (G),H (A/in)\n10000,2\n15000,25.4\n"},
                 {"<BHPoints> = 2\n\t1\t100\n\t1.5\t1000\n<EndBlock>\n"},
                 {"H,B\n-100,-1\n0,0\n100,1\n1000,1.5\n"},
                 {"H,Bx\n100,1\n1000,1.5\n", {}, "column 2 'Bx' is taken for it"},
                 {"B,nu\n1,100\n1.5,1000\n", {}, "column 2 'nu' is taken for it"},
                 {"H (A/m),J (T)\n100,1\n1000,1.49874336\n"},
                 {"H (kA/m),M (kA/m)\n0.1,800\n1,1192.66207\n"},
                 {"B,mu_r\n0,5000\n1,8000\n1.5,1193.662\n"},
                 {"H [A/m];µr\n100;8000\n1000;1193,662\n"},
                 {"J [T],Loss [W/kg],H [A/m],B [T],mu\n0.9,1,100,1,8000\n1.4,2,1000,1.5,1200\n"},
                 {"H (A/m),H (Oe),B (T),B (G)\n100,1.257,1,10000\n1000,12.57,1.5,15000\n"},
                 {"H (A/m),B 25C (mT),B 100C (mT)\n100,1000,900\n1000,1500,1300\n", {}, "set 'B column'"},
                 {"H (A/m),B 25C (mT),B 100C (mT)\n100,1100,1000\n1000,1600,1500\n", {"B column=B 100C"}},
                 {"0.1,1000\n1,1500\n", {"B column=2", "B unit=mT", "H unit=kA/m"}}});
  expect_refusals<Material>({{"H [A/m],B [mT]\n20,0.002\n30,55\n60,250\n", {}, "starts at a coercive field"},
                             {"H [A/m],B [mT]\n20,0\n30,55\n", {}, "starts at a coercive field"},
                             {"H [A/m],B [mT]\n0,120\n30,255\n", {}, "starts at a remanence"},
                             {"100,1\n1000,1.5\n", {}, "set 'B column'"},
                             {"B [T],Loss [W/kg]\n1,1\n1.5,2\n", {}, "unknown unit 'W/kg'"},
                             {"B,Differential permeability\n1,900\n1.5,800\n", {}, "'Differential permeability'"},
                             {"B,H\n1,100\n1,200\n", {}, "not monotone"}},
                            {"Model=bh curve"});
}

TEST(curves, conductivities)
{
  const auto check = [](const Material &material)
  {
    MaterialPoint point;
    point.temperature = 373.15;
    point.electric_field = 1e5;
    EXPECT_NEAR(material.conductivity(point), 5e7, 1e3);
  };
  expect_values<Material>({{"T (°C),sigma (MS/m)\n20,60\n100,50\n"},
                           {"T (DEG C),SIGMA (MS/M)\n20,60\n100,50\n", {}, "set 'Conductivity unit'"},
                           {"temp_F,Resistivity (µΩ·cm)\n68,1.7\n212,2\n"},
                           {"Alloy C\n293.15,6e7\n373.15,5e7\n"},
                           {"Conductivity, measured\n293.15,6e7\n373.15,5e7\n", {}, "may be a title"},
                           {"T,rho\n293.15,1.7e-8\n373.15,2e-8\n"},
                           {"T [K];Conductivity [% IACS]\n293,15;100\n373,15;86,2069\n"},
                           {"60,20\n50,100\n", {"Variable column=2", "Variable unit=°C", "Conductivity unit=MS/m"}}},
                          {"Model=table", "Variable=temperature"}, check);
  expect_values<Material>({{"E (kV/cm),J (A/mm²)\n0.5,1e6\n1,5e6\n"}}, {"Model=table", "Variable=electric field"},
                          check);
}

TEST(curves, a_plugin_without_the_parameters_is_not_told_to_set_them)
{
  const Quantity length{{"x"}, {{"m"}, {"mm", 1e-3}}};
  const Quantity force{{"F"}, {{"N"}, {"kN", 1e3}}};
  const std::vector<CurvePoint> points = read_curve(ScratchFile("F (kN),x (mm)\n1,2\n3,4\n").path, length, force);
  EXPECT_EQ(points.at(1).x, 4e-3);
  EXPECT_EQ(points.at(1).y, 3e3);
  EXPECT_TRUE(
      fails([&] { read_curve(ScratchFile("x (ft),F\n1,2\n3,4\n").path, length, force); }, "or convert the numbers"));
}
} // namespace
} // namespace heaviside::test
