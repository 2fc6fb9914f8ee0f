/// In a slab, κ c'' − q c' − R c + source = 0, so c = e^(−Az) a + e^(−B(h−z)) b + a particular solution.
/// Both exponentials decay away from their own edge, so nothing overflows at any Péclet number.
/// The relation J = Y c + g is carried up from the bottom, and then the concentrations down from the top.
#include <algorithm>
#include <cmath>

#include "exact/layer_balance.hpp"
#include "exact/transform.hpp"
#include "support/worst.hpp"

namespace seepline::exact {
namespace {

using Type = Boundary::Type;

template <class T>
class ColumnTransformOf final : public ColumnTransform {
 public:
  ColumnTransformOf(const Domain& domain, const Layout& layout)
      : domain_(domain),
        layout_(layout),
        size_(layout.family.size()),
        flow_(domain.darcy_flux.after(0)),
        zero_(zeros<T>(size_)),
        one_(diagonal<T>(size_, [](std::size_t) { return 1.0; })),
        top_reactions_(domain.top, layout.family),
        bottom_reactions_(domain.bottom, layout.family) {
    std::vector<Slab> all = domain.slabs;
    if (domain.bottom.type == Type::infinite) all.push_back(slab_beyond(domain.slabs.back(), 1));
    for (const Slab& slab : all) add_piece(slab);
    for (std::size_t i = 0; i < layout.depths.size(); ++i) {
      const auto [slab, share] = locate(domain.slabs, layout.depths[i]);
      const bool is_beyond = all.back().beyond && layout.depths[i] > domain.thickness * (1 + 1e-9);
      Piece& piece = is_beyond ? pieces_.back() : pieces_[slab];
      if (piece.depths.empty()) piece.first_depth = i;
      piece.depths.push_back(is_beyond ? layout.depths[i] - domain.thickness
                                       : share * domain.slabs[slab].thickness);
    }
    rising_.resize(layout.depths.size());
  }

  void evaluate(Complex s, const Excitation& excitation, std::span<Complex> values) override {
    within_ = excitation.from_within ? 1 : 0;
    for (Piece& piece : pieces_) prepare(piece, s);
    s_ = s;
    std::span<Piece> inside = pieces_;
    Relation relation = at_bottom(excitation, inside);
    for (std::size_t i = inside.size(); i-- > 0;) relation = carry_up(inside[i], relation);
    T c = at_top(excitation, relation);
    std::ranges::fill(values, 0.0);
    errors.assign(size_, 0);
    for (Piece& piece : inside) {
      const T own = c - piece.particular;
      piece.b = piece.b_per_c * own + piece.b;
      piece.a = own - piece.up * piece.b;
      const T top_flux = piece.above.y * c + piece.above.g;
      c = piece.down * piece.a + piece.b + particular(piece, piece.thickness);
      // The exponentials may cancel nearly all of the particular solution, and leave its rounding error.
      for (std::size_t i = 0; i < size_; ++i)
        errors[i] = worst_of(errors[i], 3e-16 * magnitude(entry(piece.particular, i, 0)));
      sample(piece, top_flux, values);
      if (layout_.has_budget) budget(piece, values);
      if (layout_.has_budget && &piece == &inside.front())
        add(values, layout_.at(entered, 0), inverse(s) * top_flux);
    }
    if (Piece& beyond = pieces_.back(); inside.size() < pieces_.size() && !beyond.depths.empty()) {
      beyond.a = c - beyond.particular;
      beyond.b = zero_;
      sample(beyond, zero_, values);
    }
    if (layout_.has_budget) {
      const Piece& last = inside.back();
      add(values, layout_.at(left, 0),
          inverse(s) * flux_at(last, last.thickness, last.down * last.a, last.b));
    }
  }

 private:
  /// J = y c + g, or else c = g.
  struct Relation {
    T y;
    T g;
    bool is_given = false;
  };

  struct Piece {
    LayerBalance<T> balance;
    double thickness;
    T bulk_dispersion;
    T sideways;  ///< the bulk dispersion across a section
    LayerStart<T> initial;
    LayerStart<T> initial_slope;
    std::vector<double> depths = {};  ///< below its top
    std::size_t first_depth = 0;

    T falling = {};  ///< A
    T rising = {};   ///< B
    T falling_inverse = {};
    T rising_inverse = {};
    T falling_flux = {};  ///< J of the first exponential, per c
    T rising_flux = {};   ///< −J of the second
    T down_less = {};     ///< e^(−Ah) − 1
    T up_less = {};
    T down = {};
    T up = {};
    T particular = {};
    T particular_slope = {};
    Relation above = {};
    T b_per_c = {};
    T a = {};
    T b = {};
  };

  template <class Entry>
  auto by_member(const Entry& of) const {
    return [this, of](std::size_t i) { return of(layout_.family[i]); };
  }

  void add_piece(const Slab& slab) {
    const Material& layer = *slab.layer;
    const auto along = [&](std::size_t s) { return layer.initial_dispersion(s, flow_); };
    const auto across = [&](std::size_t s) {
      const double diffusion =
          layer.lateral_diffusion ? (*layer.lateral_diffusion)[s] : layer.diffusion[s].after(0);
      return layer.bulk_dispersion(s, diffusion, layer.transverse_dispersivity, flow_);
    };
    std::vector<double> slopes = slab.initial_bottom;
    for (std::size_t s = 0; s < slopes.size(); ++s)
      slopes[s] = (slopes[s] - slab.initial_top[s]) / slab.thickness;
    pieces_.push_back({LayerBalance<T>(domain_, layer, layout_.family), slab.thickness,
                       diagonal<T>(size_, by_member(along)), diagonal<T>(size_, by_member(across)),
                       layer_start<T>(layer, layout_.family, slab.initial_top, 1),
                       layer_start<T>(layer, layout_.family, slopes, 0)});
  }

  /// Solves κ A² + q A = R and κ B² − q B = R for the roots that decay, without cancellation.
  void find_roots(Piece& piece, const T& sink) const {
    piece.falling = piece.rising = zero_;
    for (std::size_t i = 0; i < size_; ++i) {
      const double kappa = entry(piece.bulk_dispersion, i, i).real();
      const Complex sum = std::abs(flow_) + std::sqrt(flow_ * flow_ + 4 * kappa * entry(sink, i, i));
      entry(flow_ >= 0 ? piece.rising : piece.falling, i, i) = sum / (2 * kappa);
      entry(flow_ >= 0 ? piece.falling : piece.rising, i, i) = 2.0 * entry(sink, i, i) * inverse(sum);
      for (const auto& [root, flow] : {std::pair(&piece.falling, flow_), std::pair(&piece.rising, -flow_)}) {
        for (std::size_t j = i; j-- > 0;) {
          Complex rest = entry(sink, i, j);
          for (std::size_t k = j + 1; k < i; ++k) rest -= kappa * entry(*root, i, k) * entry(*root, k, j);
          entry(*root, i, j) =
              rest * inverse(entry(sink, i, i) * inverse(entry(*root, i, i)) + kappa * entry(*root, j, j));
        }
      }
    }
  }

  void prepare(Piece& piece, Complex s) const {
    if (s != s_) piece.balance.set(s);
    const T sink = piece.balance.sink + (wavenumber * wavenumber) * piece.sideways;
    find_roots(piece, sink);
    piece.falling_inverse = inverse(piece.falling);
    piece.rising_inverse = inverse(piece.rising);
    piece.falling_flux = sink * piece.falling_inverse;
    piece.rising_flux = sink * piece.rising_inverse;
    piece.down = exponential(-piece.thickness * piece.falling);
    piece.up = exponential(-piece.thickness * piece.rising);
    piece.down_less = less_one(piece.down, -piece.thickness * piece.falling);
    piece.up_less = less_one(piece.up, -piece.thickness * piece.rising);
    piece.particular = piece.particular_slope = zero_;
    if (within_ == 0) return;
    const T per_sink = inverse(sink);
    piece.particular_slope = per_sink * piece.balance.source(piece.initial_slope, 0);
    piece.particular = per_sink * (piece.balance.source(piece.initial, 1) - flow_ * piece.particular_slope);
  }

  T particular(const Piece& piece, double depth) const {
    return piece.particular + depth * piece.particular_slope;
  }
  T particular_flux(const Piece& piece, double depth) const {
    return flow_ * particular(piece, depth) - piece.bulk_dispersion * piece.particular_slope;
  }
  T flux_at(const Piece& piece, double depth, const T& falling, const T& rising) const {
    return piece.falling_flux * falling - piece.rising_flux * rising + particular_flux(piece, depth);
  }

  /// What a reservoir takes per unit concentration, and what it starts with.
  Relation reservoir(const Boundary& end) const {
    const Complex carried(0, wavenumber * end.darcy_flux.after(0) * end.thickness);
    const ReservoirReactions<T>& reactions = &end == &domain_.top ? top_reactions_ : bottom_reactions_;
    return {reactions.loss + diagonal<T>(size_, by_member([&](std::size_t s) {
                                           return reservoir_volume(end, s) *
                                                      (s_ + end.dispersion[s] * wavenumber * wavenumber) +
                                                  reservoir_loss(end, s, 0, 0) + carried;
                                         })),
            (within_ * inverse(s_)) * reactions.production +
                column<T>(size_, by_member([&](std::size_t s) {
                            return within_ * reservoir_volume(end, s) * end.concentration[s].after(0);
                          }))};
  }

  Relation at_bottom(const Excitation& excitation, std::span<Piece>& inside) const {
    const Type type = domain_.bottom.type;
    const T supply = column<T>(size_, [&](std::size_t i) { return excitation.bottom[i]; });
    if (type == Type::concentration) return {zero_, supply, true};
    if (type == Type::outflow) return {flow_ * one_, zero_};
    if (type == Type::aquifer) {
      const Relation held = reservoir(domain_.bottom);
      return {held.y, zero_ - held.g};
    }
    if (type != Type::infinite) return {zero_, zero_ - supply};
    const Piece& beyond = inside.back();
    inside = inside.first(inside.size() - 1);
    return {beyond.falling_flux, particular_flux(beyond, 0) - beyond.falling_flux * beyond.particular};
  }

  Relation carry_up(Piece& piece, const Relation& below) const {
    const T& falling = piece.falling_flux;
    const T& rising = piece.rising_flux;
    const T base = particular(piece, piece.thickness);
    const T open = zero_ - piece.down_less - piece.down * piece.up_less;  // 1 − e^(−Ah) e^(−Bh)
    const T g =
        below.is_given ? below.g - base : below.g + below.y * base - particular_flux(piece, piece.thickness);
    const T solver =
        inverse(below.is_given ? open : rising + falling * piece.down * piece.up + below.y * open);
    piece.b_per_c = below.is_given ? zero_ - solver * piece.down : solver * (falling - below.y) * piece.down;
    piece.b = below.is_given ? solver * g : zero_ - solver * g;
    Relation above;
    if (below.is_given || magnitude(open) > 0.5 || magnitude(below.y) > magnitude(falling)) {
      const T through = (falling + rising) * piece.up;
      above = {falling - through * piece.b_per_c, zero_ - through * piece.b};
    } else {
      // In a thin, open layer those terms nearly cancel. The flux below plus the uptake is the same sum.
      const T per_a = below.y * piece.down - falling * piece.down_less;
      const T per_b = below.y * open + falling * piece.down_less * piece.up - rising * piece.up_less;
      above = {per_a + per_b * piece.b_per_c, g + per_b * piece.b};
    }
    above.g = above.g + particular_flux(piece, 0) - above.y * piece.particular;
    return piece.above = above;
  }

  T at_top(const Excitation& excitation, const Relation& below) const {
    T supply = column<T>(size_, [&](std::size_t i) { return excitation.top[i]; });
    if (top_is_given || domain_.top.type == Type::concentration) return supply;
    Relation own = {domain_.top.type == Type::outflow ? -flow_ * one_ : zero_, zero_};
    if (domain_.top.type == Type::finite_mass) own = reservoir(domain_.top);
    return inverse(below.y + own.y) * (supply + own.g - below.g);
  }

  void add(std::span<Complex> values, std::size_t first, const T& vector) const {
    for (std::size_t i = 0; i < size_; ++i) values[first + i] += entry(vector, i, 0);
  }

  /// Walks an exponential through the depths. Evenly spaced ones share one factor.
  class Walker {
   public:
    Walker(const T& root, const T& whole, T start, double thickness)
        : root_(root),
          factor_(whole),
          value_(std::move(start)),
          stride_(thickness),
          slack_(1e-14 * thickness) {}
    const T& advance(double distance) {
      if (distance - reached_ <= slack_) return value_;
      if (std::abs(distance - reached_ - stride_) > slack_) {
        stride_ = distance - reached_;
        factor_ = exponential(-stride_ * root_);
      }
      reached_ += stride_;
      return value_ = factor_ * value_;
    }

   private:
    const T& root_;
    T factor_;
    T value_;
    double stride_;
    double slack_;
    double reached_ = 0;
  };

  void sample(const Piece& piece, const T& top_flux, std::span<Complex> values) {
    const std::size_t first = layout_.at(concentration, piece.first_depth, 0);
    const std::size_t stride = layout_.at(concentration, 1, 0);
    const std::size_t places = layout_.places();
    Walker upward(piece.rising, piece.up, piece.b, piece.thickness);
    for (std::size_t k = piece.depths.size(); k-- > 0;)
      rising_[k] = upward.advance(piece.thickness - piece.depths[k]);
    Walker downward(piece.falling, piece.down, piece.a, piece.thickness);
    for (std::size_t k = 0; k < piece.depths.size(); ++k) {
      const double depth = piece.depths[k];
      const T& falling = downward.advance(depth);
      const T c = falling + rising_[k] + particular(piece, depth);
      const auto put = [&](Quantity quantity, const T& value) {
        add(values, first + quantity * places + k * stride, value);
      };
      put(concentration, c);
      if (layout_.quantities > flux)
        put(flux, depth == 0 ? top_flux : flux_at(piece, depth, falling, rising_[k]));
      if (layout_.quantities <= immobile) continue;
      const LayerStart<T> initial = piece.initial.moved(within_, depth, piece.initial_slope);
      put(immobile, piece.balance.immobile(c, initial, within_));
      put(sorbed,
          piece.balance.total(c, initial, within_, [&](const auto& zone, const T& own, const auto& start) {
            return zone.sorbed(own, start);
          }));
    }
  }

  void budget(const Piece& piece, std::span<Complex> values) const {
    const double h = piece.thickness;
    const T c = h * particular(piece, h / 2) - piece.falling_inverse * piece.down_less * piece.a -
                piece.rising_inverse * piece.up_less * piece.b;
    const LayerStart<T> initial = piece.initial.moved(within_ * h, h / 2, piece.initial_slope);
    const double extent = within_ * h;
    const LayerBalance<T>& balance = piece.balance;
    add(values, layout_.at(stored, 0),
        balance.total(c, initial, extent, [&](const auto& zone, const T& own, const auto& start) {
          return zone.stored(own, start);
        }));
    add(values, layout_.at(reacted, 0),
        inverse(s_) *
            balance.total(c, initial, extent, [&](const auto& zone, const T& own, const auto& start) {
              return zone.reacting(own, start, extent);
            }));
    add(values, layout_.at(drained, 0), (balance.lateral_loss * inverse(s_)) * c);
  }

  const Domain& domain_;
  Layout layout_;
  std::size_t size_;
  double flow_;
  T zero_;
  T one_;
  ReservoirReactions<T> top_reactions_;
  ReservoirReactions<T> bottom_reactions_;
  std::vector<Piece> pieces_;
  std::vector<T> rising_;
  Complex s_;
  double within_ = 0;
};

}  // namespace

std::unique_ptr<ColumnTransform> make_column(const Domain& domain, const Layout& layout) {
  if (layout.family.size() == 1) return std::make_unique<ColumnTransformOf<Complex>>(domain, layout);
  return std::make_unique<ColumnTransformOf<Triangle>>(domain, layout);
}

}  // namespace seepline::exact
