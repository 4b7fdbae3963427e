"""Estimators: arrays in, frozen results out. Nothing here knows about files, lakes or plots."""
