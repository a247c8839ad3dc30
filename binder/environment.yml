# This file and its twin must match: Binder reads only the one in binder/.
name: inspectlab
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - ipykernel>=6.29,<8
  - ipywidgets>=8.1,<9
  - jupyterlab>=4.2,<5
  - matplotlib-base>=3.9,<4
  - nashpy>=0.0.41,<0.1
  - nbclient>=0.10,<1
  - nbformat>=5.10,<6
  - numpy>=2.0,<3
  - pillow>=10.4,<15
  - scipy>=1.14,<2
  - sympy>=1.14,<2
  - tqdm>=4.66,<5
