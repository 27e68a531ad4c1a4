"""What is installed must work without the source and the build tree."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from harness import MESH, PROGRAM, SANITIZED, TOP, environment

pytestmark = pytest.mark.skipif(SANITIZED, reason="it makes builds of its own")

ON_TWO = ["mpirun", "--oversubscribe", "-np", 2]
CPP_CLIENT = """#include <walras.h>
int main() {
    walras *w = walras_create(1, 1);
    walras_set_oracle(w, [](void *, int, const double *x, walras_answer *a) -> int {
        double slope = *x > 3 ? 1 : -1;
        return walras_add_cut(a, WALRAS_EXACT, slope * (*x - 3), 1, nullptr, &slope);
    }, nullptr);
    return walras_solve(w) != WALRAS_OPTIMAL || walras_get_number(w, "objective") > 1e-6;
}
"""
CLIENTS = """cmake_minimum_required(VERSION 3.18)
project(clients C CXX)
find_package(walras 0.1 REQUIRED)
find_package(MPI REQUIRED COMPONENTS C)
add_executable(in_c facilities.c)
target_link_libraries(in_c walras::walras MPI::MPI_C m)
add_executable(in_cpp client.cpp)
target_link_libraries(in_cpp walras::static)
add_executable(diet diet.c)
target_link_libraries(diet walras::static)
"""


def run(*words, cwd=None, **variables):
    done = subprocess.run(
        list(map(str, words)),
        env=environment(1) | variables,
        cwd=cwd,
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    build, prefix = Path(PROGRAM).parent, tmp_path_factory.mktemp("prefix")
    run("cmake", "--install", build, "--prefix", prefix)
    run("cpack", "--config", build / "CPackConfig.cmake", "-B", prefix / "deb", cwd=prefix)
    return prefix


@pytest.fixture
def clients(tmp_path):
    for example in "facilities.c", "diet.c":
        shutil.copy(TOP / "examples" / example, tmp_path)
    (tmp_path / "client.cpp").write_text(CPP_CLIENT)
    (tmp_path / "CMakeLists.txt").write_text(CLIENTS)
    return tmp_path


def check_clients(folder, prefix):
    """The depot stands in the middle town, 5 from each corner."""
    assert "(3.000, 4.000)" in run(*ON_TWO, folder / "in_c", LD_LIBRARY_PATH=str(prefix / "lib"))
    run(folder / "in_cpp", LD_LIBRARY_PATH=str(prefix / "lib"))
    assert "cost 9.000, and 3.000" in run(folder / "diet", LD_LIBRARY_PATH=str(prefix / "lib"))


def test_the_program_and_the_package(prefix):
    assert "optimal" in run(*ON_TWO, prefix / "bin/walras", "flow", MESH)
    contents = run("dpkg-deb", "--contents", *prefix.glob("deb/*.deb"))
    for file in ("bin/walras", "walras.h", "man1/walras.1", "completions/walras", "walras.pc"):
        assert file in contents


def test_nothing_installed_looks_for_the_trees_that_it_came_from(prefix):
    descriptions = [*prefix.glob("lib/**/*.cmake"), *prefix.glob("lib/**/*.pc")]
    programs = run("readelf", "--dynamic", prefix / "bin/walras", prefix / "lib/libwalras.so")
    assert len(descriptions) >= 2 and "NEEDED" in programs
    for text in [programs, *(path.read_text() for path in descriptions)]:
        assert str(TOP) not in text


def test_the_libraries_show_only_their_own_names(prefix):
    for library, flag in (("libwalras.so", "--dynamic"), ("libwalras.a", "--extern-only")):
        names = run(
            "nm", "--defined-only", "--just-symbols", flag, prefix / "lib" / library
        ).split()
        assert "walras_solve" in names
        assert [name for name in names if not name.startswith("walras_")] == []


def test_clients_with_cmake(prefix, clients):
    run("cmake", "-S", clients, "-B", clients / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", clients / "build")
    check_clients(clients / "build", prefix)


def test_clients_with_pkg_config(prefix, clients):
    flags = run(
        "pkg-config", "--cflags", "--libs", "walras", PKG_CONFIG_PATH=str(prefix / "lib/pkgconfig")
    ).split()
    run("mpicc", "facilities.c", "-o", "in_c", *flags, "-lm", cwd=clients)
    run("c++", "client.cpp", "-o", "in_cpp", *flags, cwd=clients)
    run("cc", "diet.c", "-o", "diet", *flags, cwd=clients)
    check_clients(clients, prefix)


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    """Has the wheel that pip builds from a git URL."""
    fresh, source, wheels = map(tmp_path_factory.mktemp, ("venv", "source", "wheels"))
    shutil.copytree(TOP, source, ignore=shutil.ignore_patterns("build", ".*"), dirs_exist_ok=True)
    author = "-c", "user.name=test", "-c", "user.email=test@example.org"
    for words in ["init"], ["add", "."], [*author, "commit", "--message", "Test"]:
        run("git", *words, cwd=source)
    run(sys.executable, "-m", "venv", fresh)
    pip, url = fresh / "bin/pip", f"git+{source.as_uri()}"
    run(pip, "wheel", "--no-deps", url, cwd=wheels, SKBUILD_CMAKE_BUILD_TYPE="None")
    shutil.rmtree(source)
    run(pip, "install", "--no-compile", f"{next(wheels.glob('*.whl'))}[mpi]", "pytest", "scipy")
    return fresh / "bin/python"


@pytest.mark.parametrize("example", sorted((TOP / "examples").glob("*.py")), ids=lambda p: p.stem)
def test_python_examples_check_their_own_answers(python, example):
    assert run(python, example)


@pytest.mark.parametrize("launcher", [[], ON_TWO], ids=["alone", "on two ranks"])
def test_the_python_package(python, launcher):
    run(*launcher, python, TOP / "tests/library/python_cases.py")
    assert "optimal" in run(*launcher, python.with_name("walras"), "flow", MESH)
