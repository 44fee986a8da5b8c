#include <heaviside/base/log.h>
#include <heaviside/physics/adaptive_integrator.h>

#include <ida/ida.h>
#include <nvector/nvector_serial.h>

#include <algorithm>
#include <utility>

namespace
{
using namespace heaviside;

/// IDA chooses the steps and the orders of its backward difference formulas. Each corrector, y' = y'_p + c (y - y_p),
/// is one stage of the equations, so their solver stands in for IDA's Newton iteration, and their norm for IDA's.
/// That norm is all that needs other ranks: IDA sees each rank's share as a serial vector.
class IdaIntegration : public Integration
{
public:
  IdaIntegration(CoupledEvolution &equations, std::size_t size, double tolerance)
    : equations(equations)
    , size(size)
    , tolerance(tolerance)
  {
    check(SUNContext_Create(nullptr, &context));
    y = N_VNew_Serial(static_cast<sunindextype>(size) + 1, context); // IDA takes no empty vector
    y->ops->nvwrmsnorm = [](N_Vector error, N_Vector)
    { return active->equations.relative_size(active->read(error)) / active->tolerance; };
    rate = N_VClone(y);
    corrector = SUNNonlinSolNewEmpty(context);
    corrector->ops->gettype = [](SUNNonlinearSolver) { return SUNNONLINEARSOLVER_ROOTFIND; };
    corrector->ops->setsysfn = [](SUNNonlinearSolver, SUNNonlinSolSysFn) { return 0; };
    corrector->ops->solve = [](SUNNonlinearSolver, N_Vector, N_Vector change, N_Vector, double, int, void *)
    { return active->correct(change); };
    ida = IDACreate(context);
  }

  IdaIntegration(const IdaIntegration &) = delete;
  IdaIntegration &operator=(const IdaIntegration &) = delete;

  ~IdaIntegration() override
  {
    IDAFree(&ida);
    SUNNonlinSolFreeEmpty(corrector);
    N_VDestroy(rate);
    N_VDestroy(y);
    SUNContext_Free(&context);
  }

  void start(const TimeLevel &level, double first_step, int highest_order)
  {
    write(level.value, y);
    write(level.rate, rate);
    origin = level.time;
    check(IDASetErrFile(ida, nullptr));
    check(IDAInit(
        ida, [](double, N_Vector, N_Vector, N_Vector, void *) { return -1; }, 0, y, rate));
    check(IDASStolerances(ida, 0, 1));
    check(IDASetNonlinearSolver(ida, corrector));
    check(IDASetMaxOrd(ida, highest_order));
    check(IDASetInitStep(ida, first_step));
    check(IDASetMaxErrTestFails(ida, 30));
  }

  double step(double limit) override
  {
    active = this;
    double reached = 0;
    check(IDASetStopTime(ida, limit - origin));
    const int status = IDASolve(ida, limit - origin, &reached, y, rate, IDA_ONE_STEP);
    if (status == IDA_ERR_FAIL)
      throw std::runtime_error("the adaptive integrator cannot meet its tolerance at t = " + to_text(origin + reached) +
                               " s");
    if (status < 0 && failure)
      std::rethrow_exception(failure);
    check(status);
    return status == IDA_TSTOP_RETURN ? limit : origin + reached;
  }

  std::pair<TimeLevel, double> interpolate(double time) const override
  {
    check(IDAGetDky(ida, time - origin, 0, y));
    check(IDAGetDky(ida, time - origin, 1, rate));
    return {{time, read(y), read(rate)}, factor};
  }

private:
  static void check(int status)
  {
    if (status < 0)
      throw std::runtime_error("IDA ended with status " + std::to_string(status));
  }

  Vector read(N_Vector vector) const { return Vector(Vector::Part(NV_DATA_S(vector), NV_DATA_S(vector) + size)); }

  static void write(const Vector &vector, N_Vector target)
  {
    N_VConst(0, target);
    if (!vector.is_zero())
      std::copy(vector.parts()[0].begin(), vector.parts()[0].end(), NV_DATA_S(target));
  }

  /// No exception may pass through IDA.
  int correct(N_Vector change)
  {
    double time = 0;
    N_Vector predicted = nullptr;
    N_Vector predicted_rate = nullptr;
    N_Vector unused = nullptr;
    void *no_data = nullptr;
    IDAGetNonlinearSystemData(ida, &time, &predicted, &predicted_rate, &unused, &unused, &unused, &factor, &no_data);
    try
    {
      const Vector guess = read(predicted);
      write(equations.solve(origin + time, {factor, read(predicted_rate).add(-factor, guess)}) - guess, change);
      return SUN_NLS_SUCCESS;
    }
    catch (const NotConverged &)
    {
      failure = std::current_exception();
      return SUN_NLS_CONV_RECVR;
    }
    catch (...)
    {
      failure = std::current_exception();
      return SUN_NLS_EXT_FAIL;
    }
  }

  /// A vector's operations are given no pointer of the user's.
  static inline IdaIntegration *active = nullptr;

  CoupledEvolution &equations;
  std::size_t size;
  double tolerance;
  /// IDA counts the time from here, which leaves it all digits for the short steps after a late jump.
  double origin = 0;
  double factor = 0;
  std::exception_ptr failure;
  SUNContext context = nullptr;
  N_Vector y = nullptr;
  N_Vector rate = nullptr;
  SUNNonlinearSolver corrector = nullptr;
  void *ida = nullptr;
};

class Adaptive : public AdaptiveIntegrator
{
public:
  explicit Adaptive(Parameters &parameters)
    : relative_error(parameters.positive("Tolerance", "",
                                         "The error of one step, relative to the largest fields of the run.", 1e-5))
    , highest_order(parameters.integer("Highest order", 1, 5, "Up to 2 the formulas are stable for every wave.", 5))
  {
    parameters.require(relative_error >= 1e-10 && relative_error <= 0.1, "Tolerance", "must lie between 1e-10 and 0.1");
  }

  double tolerance() const override { return relative_error; }

  std::unique_ptr<Integration> begin(CoupledEvolution &equations, const TimeLevel &start,
                                     double first_step) const override
  {
    auto integration = std::make_unique<IdaIntegration>(equations, start.value.parts().at(0).size(), relative_error);
    integration->start(start, first_step, highest_order);
    return integration;
  }

private:
  double relative_error;
  int highest_order;
};

HEAVISIDE_REGISTER(TimeIntegrator, Adaptive, "adaptive",
                   "Error-controlled backward differences of SUNDIALS IDA, for both steps together. 'Time step' only "
                   "spaces the rows.");
} // namespace
