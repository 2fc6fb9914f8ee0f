#include "study/least_squares.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <unsupported/Eigen/NonLinearOptimization>

namespace seepline::study {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

VectorXd as_vector(const std::vector<double>& values) {
  return Eigen::Map<const VectorXd>(values.data(), static_cast<Index>(values.size()));
}

MatrixXd as_matrix(const Columns& columns) {
  MatrixXd matrix(columns[0].size(), columns.size());
  for (Index i = 0; i < matrix.cols(); ++i) matrix.col(i) = as_vector(columns[static_cast<std::size_t>(i)]);
  return matrix;
}

/// MINPACK knows no bounds, so it searches over angles x, with the point at (1 + sin x) / 2.
class OverAngles {
 public:
  OverAngles(const Residuals& residuals, std::vector<double> first, double nudge)
      : residuals_(residuals),
        last_(std::move(first)),
        nudge_(nudge),
        failed_(1e3 * (std::sqrt(sum_of_squares(last_)) + 1)) {}

  static std::vector<double> point(const VectorXd& angles) {
    std::vector<double> point;
    for (const double angle : angles) point.push_back((1 + std::sin(angle)) / 2);
    return point;
  }
  int values() const { return static_cast<int>(last_.size()); }

  int operator()(const VectorXd& angles, VectorXd& values) {
    std::vector<double> found = residuals_(point(angles));
    values = found.empty() ? VectorXd::Constant(values.size(), failed_) : as_vector(found);
    if (found.empty()) return 0;
    last_ = std::move(found);
    last_point_ = point(angles);
    return 0;
  }
  int df(const VectorXd& angles, MatrixXd& matrix) {
    if (VectorXd values(last_.size()); last_point_ != point(angles)) (*this)(angles, values);
    matrix = as_matrix(slopes_of(residuals_, last_point_, last_, nudge_, false)) *
             (angles.array().cos() / 2).matrix().asDiagonal();
    return 0;
  }

 private:
  const Residuals& residuals_;
  std::vector<double> last_;
  std::vector<double> last_point_;
  double nudge_;
  double failed_;
};

}  // namespace

double sum_of_squares(const std::vector<double>& residuals) {
  if (residuals.empty()) return std::numeric_limits<double>::infinity();
  return std::inner_product(residuals.begin(), residuals.end(), residuals.begin(), 0.0);
}

Minimum minimise(const Residuals& residuals, const std::vector<double>& start, const SearchLimits& limits) {
  // On a bound the angle has no slope, so the search starts just inside. A full turn is added because MINPACK
  // sizes its first step by the length of the start.
  VectorXd angles = (2 * as_vector(start).array().max(1e-6).min(1 - 1e-6) - 1).asin() + 2 * EIGEN_PI;
  std::vector<double> first = residuals(OverAngles::point(angles));
  if (first.empty()) return {start};
  OverAngles function(residuals, std::move(first), limits.nudge);
  Eigen::LevenbergMarquardt<OverAngles> search(function);
  search.parameters.ftol = limits.tolerance;
  search.parameters.xtol =
      limits.shortest_step > 0 ? 2 * limits.shortest_step / angles.norm() : limits.nudge / 1000;
  search.parameters.factor = 0.3 / angles.norm();
  search.parameters.maxfev = limits.most_rounds;
  search.useExternalScaling = true;
  search.diag = VectorXd::Ones(angles.size());
  const bool has_converged =
      search.minimize(angles) != Eigen::LevenbergMarquardtSpace::TooManyFunctionEvaluation;
  return {OverAngles::point(angles), search.fnorm * search.fnorm, has_converged};
}

Columns slopes_of(const Residuals& function, const std::vector<double>& point,
                  const std::vector<double>& here, double nudge, bool central) {
  Columns columns(point.size(), std::vector<double>(here.size()));
  for (std::size_t i = 0; i < point.size(); ++i) {
    int sides = 0;
    for (const double step : {nudge, -nudge}) {
      std::vector<double> beside = point;
      beside[i] += step;
      if (beside[i] < 0 || beside[i] > 1 || (sides > 0 && !central)) continue;
      const std::vector<double> there = function(beside);
      if (there.empty()) continue;
      ++sides;
      for (std::size_t k = 0; k < here.size(); ++k)
        columns[i][k] += ((there[k] - here[k]) / step - columns[i][k]) / sides;
    }
  }
  return columns;
}

Columns inverse_curvature(const Columns& slopes) {
  const MatrixXd matrix = as_matrix(slopes);
  const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(matrix.transpose().lazyProduct(matrix));
  const VectorXd inverses =
      solver.eigenvalues().cwiseMax(1e-15 * solver.eigenvalues().maxCoeff() + 1e-100).cwiseInverse();
  Columns rows(slopes.size());
  for (Index i = 0; i < inverses.size(); ++i) {
    for (Index j = 0; j < inverses.size(); ++j) {
      rows[i].push_back(
          solver.eigenvectors().row(i).cwiseProduct(solver.eigenvectors().row(j)).dot(inverses));
    }
  }
  return rows;
}

}  // namespace seepline::study
