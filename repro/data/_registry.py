"""The real data sets: where they are published, and where they are kept."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from platformdirs import user_cache_path

Kind = Literal["original", "substitute", "example", "user"]


@dataclass(frozen=True)
class Dataset:
    """Files in a folder of the data set's name. A zipped download holds the one file."""

    credit: str
    urls: Mapping[str, str]  # by file name
    large: bool = False  # fetched only by name
    any_one: bool = False  # each file holds all the data, so the first that can be had is enough


_FRENCH = "https://mba.tuck.dartmouth.edu/pages/faculty/ken.french/ftp"
_BEASLEY = "https://people.brunel.ac.uk/~mastjjb/jeb/orlib/files"
_NEURON = (
    "https://raw.githubusercontent.com/InPhyT/Quantitative_Single_Neuron_Modeling_Competition_2007"
    "/0bb5697c22/Challenge_A/training"
)
_LIBSVM = "https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary"
_COPIES = "https://raw.githubusercontent.com"
_FAST_RPCA = f"{_COPIES}/stephenbeckr/fastRPCA/44dfee56f1"
_SET12 = f"{_COPIES}/cszn/DnCNN/e93b27812d/testsets/Set12"
_TSA_NET = f"{_COPIES}/mengziyi64/TSA-Net/c0ca9ede27/TSA_Net_realdata/Data"
_TICK = f"{_COPIES}/X-DataInitiative/tick-datasets/9d959b6e53"
_UCI = "https://archive.ics.uci.edu/ml/machine-learning-databases"


def _from_libsvm(content: str, files: str, *, large: bool = True) -> Dataset:
    urls = {file: f"{_LIBSVM}/{file}" for file in files.split()}
    return Dataset(f"{content}, from Chang and Lin's LIBSVM collection", urls, large)


DATASETS = {
    "fama_french": Dataset(
        "49 industry portfolios, from Kenneth R. French's data library",
        {"49_Industry_Portfolios.CSV": f"{_FRENCH}/49_Industry_Portfolios_CSV.zip"},
    ),
    "or_library": Dataset(
        "Portfolio problems and frontiers, from J. E. Beasley's OR-Library",
        {
            f"{stem}{number}.txt": f"{_BEASLEY}/{stem}{number}.txt"
            for stem in ("port", "portef")
            for number in range(1, 6)
        },
    ),
    "neuron_epfl_2007": Dataset(
        "Challenge A of the 2007 single-neuron competition (Jolivet et al. 2008), in InPhyT's copy",
        {
            f"{trace}.{part}": f"{_NEURON}/{trace}.{part}"
            for trace in ("09-0", "11-0")
            for part in ("voltage", "spiketimes")
        },
    ),
    "gene_expression": Dataset(
        "Li and Toh's Estrogen matrix in pyquic's copy, and two studies as R packages ship them",
        {
            "ER_692.mat": f"{_COPIES}/osdf/pyquic/b8642f3e74/ER_692.mat",
            "leukemia.rda": f"{_COPIES}/cran/plsgenomics/8c770daf13/data/leukemia.rda",
            "Hedenfalk.rda": f"{_COPIES}/cran/Equalden.HD/9d4fb94155/data/Hedenfalk.rda",
        },
    ),
    "i2r_video": Dataset(
        "The escalator clip of Li, Huang, Gu and Tian (2004), in fastRPCA's copy",
        {"escalator_data.mat": f"{_FAST_RPCA}/utilities/referenceSolutions/escalator_data.mat"},
    ),
    "pictures": Dataset(
        "The classic test pictures cameraman, house, boat and Barbara, in DnCNN's copy",
        {
            "cameraman256.png": f"{_SET12}/01.png",
            "house256.png": f"{_SET12}/02.png",
            "boat512.png": f"{_SET12}/10.png",
            "barbara512.png": f"{_SET12}/09.png",
        },
    ),
    "cave": Dataset(
        "A laboratory cube, apparently of the CAVE database (Yasuma et al. 2010), in Xie's copy",
        {"testMSI_2.mat": f"{_COPIES}/XieQi2015/KBR-TC-and-RPCA/52e50109f5/data/testMSI_2.mat"},
    ),
    "sparse_mri": Dataset(
        "Under-sampled k-space of a brain (Lustig, Donoho and Pauly 2007), in a copy of SparseMRI",
        {"brain512.mat": f"{_COPIES}/aasalerno/sparseMRI_v0.2-ERRORS/410e4633c5/brain512.mat"},
    ),
    "cassi_tsa_net": Dataset(
        "Three real CASSI snapshots and their mask, with a step of 2 (Meng, Ma and Yuan 2020)",
        {f"scene{n}.mat": f"{_TSA_NET}/Testing_real_data/scene{n}.mat" for n in (1, 2, 3)}
        | {"mask.mat": f"{_TSA_NET}/mask.mat"},
    ),
    "sp500_daily": Dataset(
        "Daily prices of 452 stocks, from the R package huge",
        {"stockdata.rda": f"{_COPIES}/cran/huge/3bff80f158/data/stockdata.rda"},
    ),
    "libsvm": _from_libsvm(
        "Five sets of the UCI repository, and Platt's w8a",
        "breast-cancer australian diabetes splice splice.t a9a a9a.t w8a w8a.t",
        large=False,
    ),
    "spambase": Dataset(
        "Spambase, by Hopkins, Reeber, Forman and Suermondt, from the UCI repository",
        {"spambase.data": f"{_UCI}/spambase/spambase.data"},
    ),
    "ijcnn1": Dataset(
        "The IJCNN 2001 competition's training set, from Chang and Lin's LIBSVM collection, or "
        "else tick's copy of it",
        {
            "ijcnn1.bz2": f"{_LIBSVM}/ijcnn1.bz2",
            "ijcnn1.trn.bz2": f"{_TICK}/binary/ijcnn1/ijcnn1.trn.bz2",
        },
        any_one=True,
    ),
    "covtype": _from_libsvm("Forest cover types, in two classes", "covtype.libsvm.binary.bz2"),
    "cod-rna": _from_libsvm("Non-coding RNA", "cod-rna cod-rna.t cod-rna.r"),
    "epsilon": _from_libsvm(
        "The Pascal challenge's epsilon", "epsilon_normalized.bz2 epsilon_normalized.t.bz2"
    ),
}


@dataclass(frozen=True)
class DataUse:
    """The origin of the data behind a run, as run.json and the figure's caption give it.

    Attributes
    ----------
    description : str
        What the data is, and whom it is credited to.
    kind : {"original", "substitute", "example", "user"}
        Whether it is the source document's own data, a substitute for that, an example, or the
        user's file.
    file : str
        The name of the file.
    sha256 : str
        The SHA-256 checksum of its content, in hexadecimal.
    """

    description: str
    kind: Kind
    file: str
    sha256: str

    @classmethod
    def of(cls, path: Path, kind: Kind, description: str) -> DataUse:
        """Record the file or folder at ``path``, with this ``kind`` and ``description``.

        The checksum of a folder is that of its files' contents, in the order of their names.
        """
        digest = hashlib.sha256()
        for part in sorted(filter(Path.is_file, path.iterdir())) if path.is_dir() else [path]:
            with part.open("rb") as file:
                hashlib.file_digest(file, lambda: digest)
        return cls(description, kind, path.name, digest.hexdigest())

    @property
    def notice(self) -> str:
        """The sentence for a caption, which says if the data is a substitute or an example."""
        lead = {"substitute": "Substitute data", "example": "Example data"}.get(self.kind, "Data")
        return f"{lead}: {self.description}."


def data_folders(first: str | Path | None = None) -> list[Path]:
    """List the folders in which data sets are looked for.

    Parameters
    ----------
    first : str, Path or None, optional
        A folder to search before the usual one, as the setting ``data_dir`` gives it. None adds no
        folder.

    Returns
    -------
    list of Path
        ``first``, and then the folder that the environment variable ``REPRO_DATA`` names. If that
        is unset, it is the folder ``data`` in the user's cache for repro. They need not exist.
    """
    usual = os.environ.get("REPRO_DATA") or user_cache_path("repro") / "data"
    return [Path(str(folder)).expanduser() for folder in (first, usual) if folder]


def locate(dataset: str, file: str, folders: Iterable[Path]) -> Path | None:
    """Find a file of a downloaded data set.

    Parameters
    ----------
    dataset : str
        The name of the data set, a key of ``DATASETS``.
    file : str
        The name of the file, a key of that data set's ``urls``.
    folders : iterable of Path
        The folders to search in turn, such as ``data_folders()``. In each, it tries
        ``<dataset>/<file>`` and then ``<file>``.

    Returns
    -------
    Path or None
        The first such file that exists, or None if there is none.
    """
    places = (place / file for folder in folders for place in (folder / dataset, folder))
    return next((path for path in places if path.is_file()), None)
