#pragma once

#include <Teuchos_ParameterList.hpp>

// Kept apart from the engines, so that trying a setting does not compile MueLu's headers again.
Teuchos::ParameterList ml_settings(int setting);
Teuchos::ParameterList muelu_settings(int setting);
