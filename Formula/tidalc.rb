# The Homebrew formula. This repository is its own tap: see docs/install.md.
# scripts/setup reads the list of dependencies from here.
class Tidalc < Formula
  desc "TidalCycles live-coding language as one small program"
  license "GPL-3.0-or-later"
  head "file://#{File.expand_path("..", __dir__)}", using: :git, branch: "main"

  depends_on "autoconf" => :build
  depends_on "automake" => :build
  depends_on "lemon" => :build
  depends_on "make" => :build
  depends_on "pkgconf" => :build
  depends_on "re2c" => :build
  depends_on "bdw-gc"
  depends_on "cairo"
  depends_on "fluid-synth"
  depends_on "gmp"
  depends_on "jansson"
  depends_on "libedit"
  depends_on "liblo"
  depends_on "libserialport"
  depends_on "libsndfile"
  depends_on "ncurses"
  depends_on "portaudio"
  depends_on "rtmidi"
  depends_on "utf8proc"

  def install
    ENV["MAKE"] = "gmake"
    system "autoreconf", "--install"
    system "./configure", *std_configure_args
    system "gmake", "install"
  end

  test do
    assert_equal "4", shell_output("#{bin}/tidalc query --count -e 's \"bd*4\"'").strip
  end
end
