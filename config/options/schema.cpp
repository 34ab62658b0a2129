// Every option of a deck: its name, its member and bounds, its default and its help.
// A default is read like a user's value, so it may use nx, ny, lx, ly and end once they are read.
#include "config/options/option.hpp"
#include "config/options/values.hpp"

namespace vort2d::config {
namespace {

constexpr std::uint64_t kMaxPoints = 1 << 24;  // so that no count of bytes overflows
constexpr Bounds kBoxLength{.low = 1e-30, .high = 1e30};
constexpr Bounds kLaplacianOrder{.low = 0, .high = 32, .low_excluded = true};

Options options_of(Grid& grid) {
  return {
      {"nx", whole(grid.nx, 4, kMaxPoints), kRequired, "Points along x; dealiasing costs none"},
      {"ny", whole(grid.ny, 4, kMaxPoints), "nx", "Points along y"},
      {"lx", real(grid.lx, kBoxLength), "2*pi", "Length along x"},
      {"ly", real(grid.ly, kBoxLength), "lx", "Length along y"},
  };
}

Options options_of(PowerOfLaplacian& term, const std::string& default_order) {
  return {
      {"coefficient", real(term.coefficient, kNonNegative), "0", "0 turns the term off"},
      {"order", real(term.order, kLaplacianOrder), default_order, "Power of the Laplacian"},
  };
}

Options options_of(Physics& physics) {
  return {
      {"viscosity", real(physics.viscosity, kNonNegative), "0", "Damps at the rate viscosity*k^2"},
      {"drag", real(physics.drag, kNonNegative), "0", "Damps every mode at this rate"},
      {"hyperviscosity", Section{options_of(physics.hyperviscosity, "2")}, kNoDefault,
       "Damps at the rate coefficient*k^(2*order)"},
      {"hypoviscosity", Section{options_of(physics.hypoviscosity, "1")}, kNoDefault,
       "Damps at the rate coefficient/k^(2*order)"},
      {"beta", real(physics.beta, kAnyNumber), "0", "Gradient of planetary vorticity along y"},
  };
}

Options options_of(initial::Expression& state) {
  const Names xy{"x", "y"};
  return {
      {"vorticity",
       formula(state.vorticity, xy),
       kRequired,
       "dv/dx - du/dy",
       {"streamfunction", "u", "v"}},
      {"streamfunction",
       formula(state.streamfunction, xy),
       kRequired,
       "Its Laplacian is the vorticity",
       {"vorticity", "u", "v"}},
      {"u",
       formula(state.u, xy),
       kRequired,
       "Velocity along x; goes with v",
       {"vorticity", "streamfunction"}},
      {"v",
       formula(state.v, xy),
       kRequired,
       "Velocity along y; goes with u",
       {"vorticity", "streamfunction"}},
  };
}

Options options_of(initial::Rest& /*state*/) { return {}; }

Option seed_option(std::uint64_t& seed) {
  return {"seed", whole(seed, 0), "1", "The same seed gives the same random numbers"};
}

Options options_of(initial::Random& state) {
  return {
      {"energy", real(state.energy, kPositive), "0.5", "Mean of (u^2 + v^2)/2"},
      seed_option(state.seed),
      {"peak",
       real(state.peak, kPositive),
       "8*pi/min(lx, ly)",
       "Wavenumber of the spectrum's maximum",
       {"spectrum"}},
      {"spectrum", formula(state.spectrum, {"k"}), kNoDefault, "E(k), up to a factor", {"peak"}},
  };
}

Options options_of(initial::TaylorGreen& state) {
  return {
      {"amplitude", real(state.amplitude, kAnyNumber), "1", "Peak vorticity"},
      {"mode", whole(state.mode, 1, kMaxPoints), "1", "Periods across the box, each way"},
  };
}

Options options_of(initial::ShearLayer& state) {
  return {
      {"thickness", real(state.thickness, kPositive), "ly/30", "Width of each tanh profile"},
      {"perturbation", real(state.perturbation, kAnyNumber), "0.05",
       "v = perturbation*speed*sin(2*pi*x/lx)"},
      {"speed", real(state.speed, kAnyNumber), "1", "u is +speed between the layers, else -speed"},
  };
}

Options options_of(initial::Vortex& vortex) {
  return {
      {"x", real(vortex.x, kAnyNumber), kRequired, "Centre"},
      {"y", real(vortex.y, kAnyNumber), kRequired, "Centre"},
      {"radius", real(vortex.radius, kPositive), "min(lx, ly)/16",
       "Vorticity falls as exp(-r^2/radius^2)"},
      {"circulation", real(vortex.circulation, kAnyNumber), "1", "Positive turns anticlockwise"},
  };
}

Options options_of(initial::Vortices& state) {
  const auto item = [&list = state.list](std::size_t index) {
    if (index >= list.size()) list.resize(index + 1);
    return options_of(list[index]);
  };
  return {{"list", List{state.list.size(), item}, kRequired, "One item for each vortex"}};
}

Options options_of(initial::LambDipole& state) {
  return {
      {"speed", real(state.speed, kAnyNumber), "1", "Along x"},
      {"radius", real(state.radius, kPositive), "min(lx, ly)/10", "No vorticity lies beyond it"},
      {"x", real(state.x, kAnyNumber), "lx/2", "Centre"},
      {"y", real(state.y, kAnyNumber), "ly/2", "Centre"},
  };
}

Options options_of(initial::File& state) {
  return {
      {"path", input_path(state.path), kRequired, "HDF5 file, relative to the deck"},
      {"dataset", plain_text(state.dataset), "vorticity", "Real [y][x] array of vorticity"},
  };
}

Options options_of(forcing::None& /*force*/) { return {}; }

Options options_of(forcing::Kolmogorov& force) {
  return {
      {"amplitude", real(force.amplitude, kAnyNumber), "1", "Peak force per unit mass"},
      {"mode", whole(force.mode, 1, kMaxPoints), "4", "Periods across the box"},
  };
}

Options options_of(forcing::Expression& force) {
  return {{"vorticity", formula(force.vorticity, {"x", "y", "t"}), kRequired,
           "Added to the rate of change of vorticity"}};
}

Options options_of(forcing::WhiteNoise& force) {
  return {
      {"wavenumber", real(force.wavenumber, kPositive), kRequired, "Radius of the ring"},
      {"width", real(force.width, kNonNegative), "4*pi/min(lx, ly)", "Full width of the ring"},
      seed_option(force.seed),
      {"energy_rate",
       real(force.energy_rate, kNonNegative),
       kRequired,
       "Mean rate of energy input",
       {"enstrophy_rate"}},
      {"enstrophy_rate",
       real(force.enstrophy_rate, kNonNegative),
       kRequired,
       "Mean rate of enstrophy input",
       {"energy_rate"}},
  };
}

template <typename Alternative, typename Variant>
Type type(Variant& variant, const char* name, const char* help) {
  return {name, help, std::holds_alternative<Alternative>(variant), [&variant] {
            if (!std::holds_alternative<Alternative>(variant)) variant = Alternative{};
            return options_of(std::get<Alternative>(variant));
          }};
}

Types types_of(Initial& state) {
  return {{
      type<initial::Expression>(state, "expression", "Formulas, sampled at the grid points"),
      type<initial::Rest>(state, "rest", "No motion"),
      type<initial::Random>(state, "random", "Random phases under a given energy spectrum"),
      type<initial::TaylorGreen>(state, "taylor_green", "Cells of vorticity, as in sin(x)*sin(y)"),
      type<initial::ShearLayer>(state, "shear_layer", "Two shear layers, at y = ly/4 and 3*ly/4"),
      type<initial::Vortices>(state, "vortices", "Gaussian vortices and their periodic images"),
      type<initial::LambDipole>(state, "lamb_dipole", "The Lamb-Chaplygin dipole"),
      type<initial::File>(state, "file", "A snapshot, checkpoint or array, of any resolution"),
  }};
}

Types types_of(Forcing& force) {
  return {{
      type<forcing::None>(force, "none", "No forcing"),
      type<forcing::Kolmogorov>(force, "kolmogorov",
                                "The force amplitude*sin(2*pi*mode*y/ly) along x"),
      type<forcing::Expression>(force, "expression", "A formula, which may change with time"),
      type<forcing::WhiteNoise>(force, "white_noise", "Random kicks on a ring of wavenumbers"),
  }};
}

Options options_of(Time& time) {
  return {
      {"end", real(time.end, kPositive), kRequired, "Raise it to extend a finished run"},
      {"dt", real(time.dt, kPositive), kNoDefault, "Fixed step", {"cfl"}},
      {"cfl", real(time.cfl, kPositive), "0.5", "Courant number of the adaptive step", {"dt"}},
      {"max_dt", real(time.max_dt, kPositive), "0.1", "Longest adaptive step"},
      {"scheme", choice(time.scheme, {"rk4", "etdrk4"}), "rk4",
       "Both are fourth order, and exact for the linear terms"},
  };
}

Option every_option(Cadence& every, const char* fallback) {
  return {"every", or_word(real(every, kPositive), "never"), fallback,
          "Interval in simulation time"};
}

Options options_of(Snapshots& snapshots) {
  return {
      every_option(snapshots.every, "end/10"),
      {"fields", field_list(snapshots.fields), "vorticity", "Fields to write"},
      {"precision", choice(snapshots.precision, {"double", "single"}), "double",
       "Single halves the size"},
      {"compression", whole(snapshots.compression, 0, 9), "0", "Deflate level; 0 is none"},
  };
}

Options options_of(Checkpoint& checkpoint) {
  return {
      every_option(checkpoint.every, "never"),
      {"every_wall", or_word(wall_time(checkpoint.every_wall), "never"), "10m",
       "Interval on the wall clock"},
  };
}

Options options_of(Output& output, const std::string& deck_name) {
  return {
      {"directory", output_path(output.directory), "runs/" + deck_name,
       "Relative to the working directory; NAME is the deck's"},
      {"diagnostics", Section{{every_option(output.diagnostics.every, "end/200")}, "every"},
       kNoDefault, "Energy, enstrophy, Casimirs and budgets"},
      {"spectra", Section{{every_option(output.spectra.every, "end/20")}, "every"}, kNoDefault,
       "Spectra, transfers and fluxes"},
      {"snapshots", Section{options_of(output.snapshots), "every"}, kNoDefault,
       "Fields on the grid"},
      {"checkpoint", Section{options_of(output.checkpoint)}, kNoDefault,
       "What a run resumes from; always written at the end"},
  };
}

Options options_of(Run& run) {
  return {
      {"threads", or_word(whole(run.threads, 1, 4096), "auto"), "auto", "Threads of each process"},
      {"wall_limit", or_word(wall_time(run.wall_limit), "none"), "none",
       "Checkpoint and stop within this time, such as 12h"},
  };
}

Options options_of(Numerics& numerics) {
  return {
      {"advection", choice(numerics.advection, {"basdevant", "gradient"}), "basdevant",
       "Basdevant's form is faster; gradient is a cross-check"},
      {"engine", choice(numerics.engine, {"auto", "simd", "fftw"}), "auto",
       "FFT engine; auto takes simd where the grid allows"},
  };
}

}  // namespace

Options deck_options(Deck& deck, const std::string& deck_name) {
  return {
      {"grid", Section{options_of(deck.grid)}, kNoDefault, "The periodic box"},
      {"physics", Section{options_of(deck.physics)}, kNoDefault,
       "The linear terms; with all of them 0 the equations are Euler's"},
      {"initial", types_of(deck.initial), kRequired, "The state at t = 0"},
      {"forcing", types_of(deck.forcing), "none", "What drives the flow"},
      {"time", Section{options_of(deck.time)}, kNoDefault, "Time stepping"},
      {"output", Section{options_of(deck.output, deck_name)}, kNoDefault,
       "What is written, and how often"},
      {"run", Section{options_of(deck.run)}, kNoDefault, "Resources, which do not change results"},
      {"numerics", Section{options_of(deck.numerics)}, kNoDefault,
       "Methods, which change results only by rounding"},
  };
}

}  // namespace vort2d::config
