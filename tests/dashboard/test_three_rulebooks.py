"""Take an exercise of each rulebook from its plan to its final report, in Chromium."""

import pytest
from playwright.sync_api import expect

from tests.dashboard.hands import Mouse
from tests.sector import PASSWORD, give_password

PHONE, DESK = {"width": 390, "height": 664}, {"width": 1366, "height": 768}


class Person(Mouse):
    def __init__(self, page, store, last_print):
        super().__init__(page)
        self.store, self.last_print = store, last_print

    def become(self, username, address="/", screen=DESK):
        give_password(self.store, username)
        self.page.context.clear_cookies()
        self.page.set_viewport_size(screen)
        self.page.goto(address)
        self.page.fill("[name=username]", username)
        self.page.fill("[name=password]", PASSWORD)
        self.go(self.page.locator("#sign-in button"))

    def fill(self, values, within="main"):
        for label, value in values.items():
            field = self.page.locator(within).get_by_label(label, exact=True).first
            is_a_list = field.evaluate("e => e.matches('select')")
            field.select_option(label=value) if is_a_list else field.fill(value)

    def unfold(self, name):
        self.press(self.page.locator("summary").get_by_text(name, exact=True).first)

    def answer(self, criterion, answer):
        group = self.page.get_by_role("group", name=criterion)
        group.get_by_role("radio", name=answer, exact=True).check()

    def read_pdf(self, link):
        assert self.download(self.page.get_by_role("link", name=link).first).startswith(b"%PDF")
        return self.last_print()


@pytest.fixture
def me(page, store, last_print):
    return Person(page, store, last_print)


def test_energy_in_persian(me, page, api, clock):
    me.become("north-clerk")
    me.link("مانور جدید")
    me.fill({"عنوان مانور": "سیلاب", "نوع": "دورمیزی", "سطح": "سطح سه", "تاریخ": "۲۵ آذر ۱۴۰۴"})
    me.save("ثبت مانور")
    page.goto("/exercises/1/prepare")
    me.press(page.get_by_role("button", name="علامت زدن همه"))
    me.choose_file(page.get_by_label("فایل", exact=True), "سناریو.pdf", b"x")
    me.save("ذخیره و ارائه برای تصویب")
    me.link("اهداف مانور")
    me.fill({"هدف": "برقراری پمپاژ", "شاخص سنجش": "یک ساعت"})
    me.save("افزودن")
    page.goto("/exercises/1/evaluation/forms")
    me.link("نوشتن فرم تازه")
    me.fill({"نام فرم": "ایستگاه", "معیار": "مولد روشن شد", "نوع پاسخ": "انجام شد یا نشد"})
    me.save("ذخیره")
    me.fill({"محل": "سد", "حساب کاربری": "ارزیاب آب منطقه‌ای شمال", "فرم": "ایستگاه"})
    me.save("ذخیره")

    me.become("north-approver", "/exercises/1/decide")
    me.fill({"نام دبیر کمیته": "دبیر نمونه", "نام رئیس کمیته": "رئیس نمونه"})
    me.save("تصویب")
    me.become("water-clerk", "/post?file=1")
    me.save("ثبت وصول موارد انتخاب‌شده")

    clock.set("1404/09/25")
    me.become("north-evaluator", screen=PHONE)
    me.link("ایستگاه")
    me.answer("مولد روشن شد", "انجام نشده")
    me.save("ثبت نهایی")
    me.become("north-clerk", "/exercises/1")
    me.save("ثبت برگزاری")
    me.link("فرم‌های ارزیابی و ارزیابان")
    me.save("ثبت به‌عنوان نقص")
    report = me.read_pdf("پیش‌نویس گزارش نهایی")
    for words in ("برقراری پمپاژ", "مولد روشن شد", "مانور بعدی"):
        assert words in report


def test_health_in_persian_with_a_network_that_fails_in_the_field(me, page, tree, clock):
    tree("health")
    me.become("headquarters-clerk")
    me.link("رزمایش جدید")
    me.fill({"رده تابعه": "unit", "عنوان رزمایش": "تخلیه", "تاریخ": "۱۴۰۴/۱۱/۱۵"})
    me.save("ثبت رزمایش")
    page.goto("/exercises/1/prepare")
    me.choose_file(page.get_by_label("فایل", exact=True), "برنامه.pdf", b"x")
    me.save("ذخیره و ابلاغ برنامه")

    me.become("unit-clerk", "/post?file=1")
    me.save("ثبت وصول موارد انتخاب‌شده")
    page.goto("/exercises/1")
    me.press(page.get_by_role("button", name="علامت زدن همه"))
    me.save("ثبت چک‌لیست")
    me.unfold("پیوست کردن مدرک")
    me.fill({"نوع مدرک": "سناریو"}, "#attach")
    me.choose_file(page.get_by_label("فایل", exact=True), "سناریو.pdf", b"x")
    me.save("پیوست")
    page.goto("/exercises/1/evaluation/forms")
    me.fill({"محل": "اورژانس", "حساب کاربری": "unit-evaluator", "فرم": "ارتباطات و مخابرات"})
    me.save("ذخیره")

    clock.set("1404/11/15")
    me.become("unit-evaluator", screen=PHONE)
    me.link("ارتباطات و مخابرات")
    status = page.locator("[data-kept]")
    page.context.set_offline(True)
    me.answer("آژیرهای خطر", "ضعیف")
    expect(status).to_contain_text("هنوز نگه داشته نشده")
    page.context.set_offline(False)
    expect(status).to_have_text("نگه داشته شد.", timeout=30_000)
    me.become("unit-evaluator", screen=PHONE)
    me.link("ارتباطات و مخابرات")
    expect(page.locator("[name=grade-4][value='2']")).to_be_checked()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    me.save("ثبت نهایی")

    me.become("unit-clerk", "/exercises/1")
    me.save("ثبت برگزاری")
    expect(page.locator("#flags")).to_contain_text("نقص ثبت نشده")
    me.link("فرم‌های ارزیابی و ارزیابان")
    me.save("ثبت به‌عنوان نقص")
    report = me.read_pdf("پیش‌نویس گزارش نهایی")
    assert ("آژیرهای خطر" in report, "رزمایش بعدی" in report, "مانور" in report) == (
        True,
        True,
        False,
    )
    me.become("headquarters-clerk", "/lessons")
    expect(page.locator("#open")).to_contain_text("آژیرهای خطر")


def test_portuguese_in_portuguese_with_two_meetings(me, page, tree, clock):
    tree("portuguese")
    me.become("service-clerk")
    me.link("Novo exercício")
    me.fill({"Título do exercício": "Cheia", "Tipo": "LIVEX", "Data": "16 de dezembro de 2025"})
    me.save("Registar o exercício")
    page.goto("/exercises/1/prepare")
    me.choose_file(page.get_by_label("Ficheiro", exact=True), "diretiva.pdf", b"x")
    me.save("Guardar e emitir")
    page.goto("/post?file=1")
    me.save("Registar as receções assinaladas")
    for document, rows in {
        "Objetivos": [{"Objetivo": "Cortar a ponte", "Como se mede": "Em 15 minutos"}],
        "Ata de reunião de planeamento": [
            {"Data": f"2025-0{month}-10", "Ata": "Aprovado."} for month in (7, 9)
        ],
        "Matriz de segurança": [{"Perigo": "Quedas", "Probabilidade": "B: provável"}],
    }.items():
        page.goto("/exercises/1")
        me.link(document)
        for index, row in enumerate(rows):
            if index:
                me.unfold("Acrescentar uma linha")
            me.fill(row)
            me.save("Adicionar")
    page.goto("/exercises/1/evaluation/forms")
    me.fill({"Local": "Ponte", "Conta": "service-evaluator"})
    me.save("Guardar")
    me.become("service-approver", "/exercises/1")
    me.link("Listas de ocorrências e de incidentes")
    me.fill({"Hora": "13H10", "#INC": "4.0", "Incidente": "Estrada cortada"}, "#incidents")
    me.go(page.locator("#incidents").get_by_role("button", name="Adicionar"))
    expect(page.locator("#incidents")).to_contain_text("Não existe a ocorrência 4.")

    clock.set("2025-12-16", "15:00")
    me.become("service-evaluator", screen=PHONE)
    me.link("Ficha de avaliação")
    me.answer("Acionamento das ERAS", "Não realizado")
    me.fill({"Aspetos positivos": "Meios registados"})
    me.save("Entregar")
    me.become("service-clerk", "/exercises/1")
    expect(page.locator("#flags")).to_contain_text("Ata de reunião de planeamento")
    me.save("Registar a realização")
    me.link("Relatório final do exercício")
    me.fill({"Propostas": "Repetir de noite"})
    me.save("Adicionar")
    page.goto("/exercises/1/evaluation")
    me.save("Registar como falha")
    report = me.read_pdf("Gerar o rascunho do relatório final")
    for words in ("Cortar a ponte", "Meios registados", "Repetir de noite", "2026-01-15"):
        assert words in report
    assert "Estrada cortada" not in report
