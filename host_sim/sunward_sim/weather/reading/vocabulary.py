"""Words of other languages, and the code names of weather services, as they stand in headers."""

import re

# An English word, and the folded words or parts of compounds that stand for it.
_TRANSLATIONS = {
    "radiation": "strahlung einstrahlung bestrahlungsstarke straling instraling rayonnement "
    "radiacion radiacao radiazione irraggiamento irradianza irradiancia irradiacion "
    "promieniowanie promieniowania naslonecznienie zareni stralning instralning sateily",
    "solar": "sonnen zonne zon solaire solare sloneczne slonecznego slunecni sol",
    "global": "globale globaal globalni calkowite",
    "diffuse": "diffus difusa diffusa rozproszone himmels",
    "direct": "direkt direkte directe directa direta diretta bezposrednie",
    "tilted": "geneigt geneigte inclinee incline inclinada inclinado inclinato inclined "
    "modulebene slope tilt",
    "temperature": "temperatur temperatura temperatuur teplota lampotila",
    "air": "luft lucht aire aria ar powietrza vzduchu",
    "outdoor": "aussen außen buiten exterieure exterieur exterior externa esterna zewnetrzna "
    "venkovni ute utomhus outside ambiente umgebungs",
    "indoor": "innen binnen interieure interieur interior interna wewnetrzna vnitrni inne inside",
    "wind": "vent viento vento wiatr wiatru vitr vetru vind tuuli tuulen",
    "speed": "geschwindigkeit snelheid vitesse velocidad velocidade velocita predkosc rychlost "
    "hastighet nopeus",
    "gust": "boe boen boee spitze stoot stoten vlaag rafale rafales racha rachas rafaga rafagas "
    "rajada raffica raffiche poryw porywy naraz narazy byvind puuska",
    "direction": "richtung richting direccion direcao direzione kierunek smer riktning",
    "rain": "precip regen niederschlag niederschlags neerslag pluie precipitations lluvia "
    "precipitacion "
    "chuva precipitacao pioggia precipitazioni precipitazione opad opady opadu deszcz deszczu "
    "srazky regn nederbord nedbor",
    "amount": "menge summe som hoeveelheid cumul suma mangd",
    "rate": "intensitat intensiteit intensite intensidad intensita natezenie taux tasa",
    "duration": "dauer duur duree duracion durata",
    "snow": "schnee sneeuw neige nieve neve snieg sniegu",
    "depth": "hohe hoogte hauteur altura altezza",
    "hour": "hourly stunde stunden stundlich uur heure horaire hora horaria horario ora oraria "
    "godzina",
    "day": "daily today tag tages taglich heute dag vandaag jour journaliere quotidienne dia "
    "diaria giorno giornaliera dzien dzienny dobowy",
    "week": "weekly woche wochen semaine semana semanal settimana",
    "month": "monthly monat monats maand mois mensuelle mes mensual mese",
    "year": "yearly annual jahr jahre jahres jaar annee annuelle ano anual anno",
    "total": "gesamt totaal totale lifetime cumulative",
    "mean": "mittel mittlere gemiddelde moyen moyenne media medio srednia",
    "max": "maximum maximale maxima massima hoogste high hi highest",
    "min": "minimum minimale minima laagste low lo lowest",
    "power": "leistung vermogen puissance potencia potenza moc vykon effekt",
    "energy": "energie energia energi",
    "yield": "ertrag erzeugung produktion production produced opbrengst opwek productie "
    "produccion producao produzione prodotta produkcja uzysk vyroba generation generated "
    "erzeugt erzeugte opgewekt opgewekte produite produit generada generacion producida gerada "
    "geracao produzida wyprodukowana",
    "consumption": "verbrauch bezug verbruik consommation consumo zuzycie consumed "
    "verbraucht bezogen verbruikt afname consommee soutiree consumida prelevata consumata pobrana",
    "battery": "batterie batterij bateria batteria akku",
    "grid": "netz reseau rete einspeisung eingespeist teruglevering teruggeleverd injectee vertida "
    "injetada immessa oddana",
    "humidity": "feuchte feuchtigkeit vochtigheid humidite humedad umidade umidita wilgotnosc",
    "pressure": "druck druk pression presion pressao pressione cisnienie",
    "dew": "taupunkt dauwpunt rosee rocio rugiada",
    "feels": "gefuhlte gevoels ressentie sensacion percepita odczuwalna",
    "of": "de du des del della do da der van",
    "event": "",
}
_ENGLISH = {
    word: english for english, words in _TRANSLATIONS.items() for word in (english, *words.split())
}
# Shorter parts would be found in words that have nothing to do with them.
_PART = "|".join(sorted((word for word in _ENGLISH if len(word) > 2), key=len, reverse=True))
_COMPOUND = re.compile(f"(?:{_PART}){{2,4}}")

# The letters and digits of a header, its quantity, and its unit.
CODES = (
    # Deutscher Wetterdienst
    ("gs10|fglberg|fgstrahl", "ghi", "J/cm2"),
    ("ds10|fdlberg|fdstrahl", "dhi", "J/cm2"),
    ("tt10|tttu", "tempair", "C"),
    ("ff10", "windspeed", "m/s"),
    ("fx10|fx911", "gust", "m/s"),
    ("rws10", "rain", "mm"),
    # MeteoSwiss
    ("gre000[zh]0", "ghi", "W/m2"),
    ("ods000[zh]0", "dhi", "W/m2"),
    ("tre200[sh]0", "tempair", "C"),
    ("fkl010[zh]0", "windspeed", "m/s"),
    ("fu3010[zh]0", "windspeed", "km/h"),
    ("fkl010[zh]1", "gust", "m/s"),
    ("fu3010[zh]1", "gust", "km/h"),
    ("rre150[zh]0", "rain", "mm"),
    # Météo-France
    ("glo", "ghi", "J/cm2"),
    ("fxi", "gust", "m/s"),
    ("rr1", "rain", "mm"),
    # GeoSphere Austria
    ("tl", "temp_air", "C"),
    # ERA5
    ("ssrd", "ghi", "J/m2"),
    ("fdir", "bhi", "J/m2"),
    # SMA and Enphase
    ("gridmstotw(?:avg)?|powr", "power", "W"),
    ("meteringtotwhout|enwh", "power", "Wh"),
)


def in_english(word: str) -> list[str]:
    """A folded word as English words; more than one for a compound such as `windstoot`."""
    if word in _ENGLISH:
        return [_ENGLISH[word]]
    if _COMPOUND.fullmatch(word):
        parts = re.findall(_PART, word)
        if "".join(parts) == word:
            return [_ENGLISH[part] for part in parts]
    return [word]
